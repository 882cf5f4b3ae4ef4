// Needs: rig
// A frame of the real app's timeline with a million events in view, beside drawing each event by itself;
// a frame while a knob is recorded into one of those lanes; and a frame of gestures with all their takes.
import type { Page } from '@playwright/test'
import { mkdtempSync, rmSync } from 'node:fs'
import { writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { writeSet } from '../src/core/formats/native/set-file'
import { emptyControlLane } from '../src/core/model/pattern/curves'
import { emptyNoteLane } from '../src/core/model/pattern/notes'
import { MAX_TAKES, type ControlLane, type Lane } from '../src/core/model/pattern/pattern'
import { emptySet } from '../src/core/model/set/set'
import { EMPTY_SLOT } from '../src/core/model/set/slot'
import { launchApp } from '../tests/support/app'
import { lane, resizeWindow } from '../tests/support/window'

const TARGET_MS = 8
const EVENTS_PER_LANE = 250_000
const BEATS = 4096
const POINTS_PER_TAKE = 2000
const GESTURE_BEATS = 16
const FRAMES = 120
/** Into a long lane, an overdub is written only every few seconds. */
const LONG_LANE_FRAMES = 6
const NAIVE_FRAMES = 3
/** tsx wraps named functions in this helper, which the page lacks. */
const NAME_HELPER = 'globalThis.__name = (fn) => fn'

function makeLanes(): Lane[] {
  let seed = 1
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647
  const column = (value: (along: number) => number) =>
    new Float64Array(EVENTS_PER_LANE).map((_, index) => value(index / EVENTS_PER_LANE))
  const times = column((along) => along * BEATS)
  const curve = (number: number, value: (along: number) => number) => ({
    ...emptyControlLane({ kind: 'cc', midiChannel: 1, number }, 64),
    times,
    values: column((along) => Math.round(value(along))),
  })
  const notes = {
    ...emptyNoteLane(1, null),
    times,
    durations: column(() => 0.05 + random() / 2),
    pitches: column(() => 36 + Math.floor(random() * 60)),
    velocities: column(() => 1 + Math.floor(random() * 127)),
    releases: column(() => 0),
  }
  return [
    notes,
    curve(74, (along) => 64 + 50 * Math.sin(along * 60) + 10 * random()),
    curve(71, () => 127 * random()),
    curve(1, (along) => (random() < 0.0002 ? 127 : 40 + 30 * Math.sin(along * 25))),
  ]
}

/** Each is between two of its eight takes, at a speed of its own. The last is a layer on the first. */
function makeGestures(): Lane[] {
  const times = new Float64Array(POINTS_PER_TAKE).map((_, index) => (index * GESTURE_BEATS) / POINTS_PER_TAKE)
  const [own, ...takes] = Array.from({ length: MAX_TAKES + 1 }, (_, take) => ({
    times,
    values: times.map((time) => Math.round(64 + 50 * Math.sin(time + take / 2))),
  }))
  const [first, ...others] = [74, 71, 1].map((number): ControlLane => {
    const lane = emptyControlLane({ kind: 'cc', midiChannel: 1, number }, 64)
    return { ...lane, ...own, takes, settings: { ...lane.settings, blend: 2.5, speed: 2 } }
  })
  return [first!, ...others, { ...first!, layer: 2, settings: { ...first!.settings, mode: 'add' } }]
}

/** Each frame runs from a wheel event that changes the zoom until every lane's pixels can be read. */
function timeFrames(page: Page) {
  return page.evaluate(async (frames) => {
    const canvases = [...document.querySelectorAll<HTMLCanvasElement>('.lane-body canvas')]
    const ruler = document.querySelector('.ruler')!
    const pictures = () => canvases.map((canvas) => canvas.toDataURL())
    async function timeFrame(frame: number) {
      await new Promise((next) => requestAnimationFrame(() => setTimeout(next)))
      const start = performance.now()
      // In by a thousandth, and out again to the whole pattern.
      ruler.dispatchEvent(
        new WheelEvent('wheel', { deltaY: frame % 2 ? 1 : -0.4, clientX: 900, bubbles: true }),
      )
      await Promise.resolve()
      ruler.getBoundingClientRect()
      for (const canvas of canvases) canvas.getContext('2d')!.getImageData(0, 0, 1, 1)
      return performance.now() - start
    }
    const times = []
    for (let frame = 0; frame < frames; frame++) times.push(await timeFrame(frame))

    const before = pictures()
    await timeFrame(0)
    if (pictures().some((picture, index) => picture === before[index]))
      throw new Error('A frame did not repaint every lane')
    return { times, size: `${canvases.length} lanes of ${canvases[0]!.width}×${canvases[0]!.height} pixels` }
  }, FRAMES)
}

/** A rectangle for each note and a segment for each point, of the same lanes on the same canvases. */
function timeNaiveFrames(page: Page) {
  return page.evaluate(
    async ({ frames, beats }) => {
      const lanes = await new Promise<readonly Lane[]>((found) =>
        window.knobloop.connect(
          (message) => message.type === 'snapshot' && found(message.set.slots[0]!.pattern!.lanes),
        ),
      )
      return Array.from({ length: frames }, () => {
        const start = performance.now()
        document.querySelectorAll<HTMLCanvasElement>('.lane-body canvas').forEach((canvas, index) => {
          const [context, lane] = [canvas.getContext('2d')!, lanes[index]!]
          const [across, down] = [canvas.width / beats, canvas.height / 128]
          context.reset()
          lane.times.forEach((time, event) => {
            if (lane.kind === 'notes')
              context.fillRect(time * across, (127 - lane.pitches[event]!) * down, 1, 2)
            else if (lane.kind === 'control')
              context.lineTo(time * across, (127 - lane.values[event]!) * down)
          })
          context.stroke()
          context.getImageData(0, 0, 1, 1)
        })
        return performance.now() - start
      })
    },
    { frames: NAIVE_FRAMES, beats: BEATS },
  )
}

/** Runs ahead of the window's own code, to note when each message arrives. */
function markArrivals(): void {
  const listen = () =>
    window.knobloop.connect(() => void Object.assign(window, { arrived: performance.now() }))
  document.addEventListener('readystatechange', listen, { once: true })
}

/**
 * Overdubs a CC at 100 values a second. Each frame runs from the arrival of an update that repaints its lane until
 * every lane's pixels can be read, so it includes patching the window's copy of the set.
 */
async function timeRecordingFrames(page: Page, number: number, frames: number) {
  const picture = lane(page, `CC ${number}`).locator('canvas')
  const pixels = () => picture.evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL())
  const before = await pixels()
  const times = await picture.evaluate(
    async (recorded: HTMLCanvasElement, { number, frames }) => {
      const { command, connect } = window.knobloop
      const canvases = [...document.querySelectorAll<HTMLCanvasElement>('.lane-body canvas')]
      const context = recorded.getContext('2d')!
      const clear = context.clearRect.bind(context)
      const times: number[] = []
      let isRepainted = false
      context.clearRect = (...area) => ((isRepainted = true), clear(...area))
      const target = { kind: 'cc', midiChannel: 1, number } as const
      const turn = () =>
        command({
          type: 'hand.control',
          target,
          value: Math.round(64 + 63 * Math.sin(performance.now() / 300)),
        })
      await command({ type: 'slot.overdub', on: true })
      const turning = setInterval(turn, 10)
      await new Promise<void>((done) => {
        const disconnect = connect(async (message) => {
          await Promise.resolve()
          const counts = isRepainted && message.type === 'update'
          isRepainted = false
          if (!counts) return
          document.body.getBoundingClientRect()
          for (const canvas of canvases) canvas.getContext('2d')!.getImageData(0, 0, 1, 1)
          if (times.push(performance.now() - Reflect.get(window, 'arrived')) < frames) return
          disconnect()
          done()
        })
      })
      clearInterval(turning)
      await command({ type: 'transport.stop' })
      return times
    },
    { number, frames },
  )
  if ((await pixels()) === before) throw new Error(`The recording of CC ${number} was not painted`)
  return times
}

const percentile = (times: number[], share: number) =>
  times.toSorted((a, b) => a - b)[Math.floor(times.length * share)]!

const folder = mkdtempSync(join(tmpdir(), 'knobloop-bench-'))
const file = join(folder, 'million.knobloop')
const set = emptySet()
const pattern = { unit: 'beats', length: BEATS, window: null, lanes: makeLanes() } as const
const gestures = { ...pattern, length: GESTURE_BEATS, lanes: makeGestures() }
const slots = set.slots
  .with(0, { ...EMPTY_SLOT, sync: 4, pattern })
  .with(1, { ...EMPTY_SLOT, sync: 4, pattern: gestures })
await writeFile(file, writeSet({ ...set, slots }))

const running = await launchApp({ args: [file] })
try {
  const { page } = running
  await resizeWindow(running, 1360, 840)
  await page.getByText('250,000 notes').waitFor({ timeout: 60_000 })
  await page.evaluate(NAME_HELPER)
  const { times, size } = await timeFrames(page)
  const naive = percentile(await timeNaiveFrames(page), 0.5)
  const median = percentile(times, 0.5)
  console.log(`1,000,000 events in view, on ${size}`)
  console.log(
    `timeline  median ${median.toFixed(1)} ms, p95 ${percentile(times, 0.95).toFixed(1)} ms (target: median under ${TARGET_MS} ms)`,
  )
  console.log(`naive     median ${naive.toFixed(0)} ms, ${(naive / median).toFixed(0)}× as long`)

  await page.addInitScript(NAME_HELPER)
  await page.addInitScript(markArrivals)
  await page.reload()
  await page.getByText('250,000 notes').waitFor({ timeout: 60_000 })
  await page.evaluate(() =>
    window.knobloop.command({ type: 'lane.add', target: { kind: 'cc', midiChannel: 1, number: 20 } }),
  )
  for (const [name, number, frames] of [
    ['a new lane beside them', 20, FRAMES],
    ['one of those lanes', 74, LONG_LANE_FRAMES],
  ] as const) {
    const recording = await timeRecordingFrames(page, number, frames)
    const [middle, slow] = [0.5, 0.95].map((share) => percentile(recording, share).toFixed(1))
    console.log(`recording ${name}: median ${middle} ms, p95 ${slow} ms, of ${frames} frames`)
  }

  await page.evaluate(() => window.knobloop.command({ type: 'slot.select', slot: 2 }))
  await page.getByText('Layer ·').waitFor()
  const traced = await timeFrames(page)
  const [middle, slow] = [0.5, 0.95].map((share) => percentile(traced.times, share))
  console.log(
    `gestures with ${MAX_TAKES + 1} takes each, on ${traced.size}: median ${middle!.toFixed(1)} ms, p95 ${slow!.toFixed(1)} ms, ${(middle! / median).toFixed(1)}× the million`,
  )
  if (median >= TARGET_MS) process.exitCode = 1
} finally {
  await running.close()
  rmSync(folder, { recursive: true })
}
