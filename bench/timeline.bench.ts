// Needs: rig
// A frame of the real app's timeline with a million events in view, beside drawing each event by itself.
import type { Page } from '@playwright/test'
import { mkdtempSync, rmSync } from 'node:fs'
import { writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { writeSet } from '../src/core/formats/native/set-file'
import { emptyControlLane } from '../src/core/model/pattern/curves'
import { emptyNoteLane } from '../src/core/model/pattern/notes'
import type { Lane } from '../src/core/model/pattern/pattern'
import { emptySet } from '../src/core/model/set/set'
import { EMPTY_SLOT } from '../src/core/model/set/slot'
import { launchApp } from '../tests/support/app'
import { resizeWindow } from '../tests/support/window'

const TARGET_MS = 8
const EVENTS_PER_LANE = 250_000
const BEATS = 4096
const FRAMES = 120
const NAIVE_FRAMES = 3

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

const percentile = (times: number[], share: number) =>
  times.toSorted((a, b) => a - b)[Math.floor(times.length * share)]!

const folder = mkdtempSync(join(tmpdir(), 'knobloop-bench-'))
const file = join(folder, 'million.knobloop')
const set = emptySet()
const pattern = { unit: 'beats', length: BEATS, window: null, lanes: makeLanes() } as const
await writeFile(file, writeSet({ ...set, slots: set.slots.with(0, { ...EMPTY_SLOT, sync: 4, pattern }) }))

const running = await launchApp({ args: [file] })
try {
  const { page } = running
  await resizeWindow(running, 1360, 840)
  await page.getByText('250,000 notes').waitFor({ timeout: 60_000 })
  // tsx wraps named functions in this helper, which the page lacks.
  await page.evaluate('globalThis.__name = (fn) => fn')
  const { times, size } = await timeFrames(page)
  const naive = percentile(await timeNaiveFrames(page), 0.5)
  const median = percentile(times, 0.5)
  console.log(`1,000,000 events in view, on ${size}`)
  console.log(
    `timeline  median ${median.toFixed(1)} ms, p95 ${percentile(times, 0.95).toFixed(1)} ms (target: median under ${TARGET_MS} ms)`,
  )
  console.log(`naive     median ${naive.toFixed(0)} ms, ${(naive / median).toFixed(0)}× as long`)
  if (median >= TARGET_MS) process.exitCode = 1
} finally {
  await running.close()
  rmSync(folder, { recursive: true })
}
