// Needs: rig
// Frames of the real app's full grid: 16 slots of 16 clips, all playing, while a song changes every slot's clip on each
// bar. Beside it, the same set in the view of one slot.
import type { Page } from '@playwright/test'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { emptyControlLane } from '../src/core/model/pattern/curves'
import { emptyNoteLane } from '../src/core/model/pattern/notes'
import type { Pattern } from '../src/core/model/pattern/pattern'
import { EMPTY_CLIP } from '../src/core/model/set/clips'
import { CLIP_COUNT, SLOT_COUNT } from '../src/core/model/set/slot'
import { saveSetFile } from '../tests/desktop/rig'
import { setWith } from '../tests/desktop/sets'
import { launchApp } from '../tests/support/app'
import { button, resizeWindow } from '../tests/support/window'

const TARGET_FPS = 59
const SECONDS = 12
const [BEATS, NOTES, POINTS] = [16, 32, 256]

const numbers = (count: number) => Array.from({ length: count }, (_, index) => index + 1)
const column = (count: number, value: (index: number) => number) =>
  new Float64Array(count).map((_, index) => value(index))

function pattern(seed: number): Pattern {
  const notes = {
    ...emptyNoteLane(1, null),
    times: column(NOTES, (index) => (index * BEATS) / NOTES),
    durations: column(NOTES, () => 0.2),
    pitches: column(NOTES, (index) => 48 + ((index * index + seed * index) % 24)),
    velocities: column(NOTES, () => 60),
    releases: column(NOTES, () => 0),
  }
  const curve = {
    ...emptyControlLane({ kind: 'channel', name: 'bass.cutoff' }, 1000),
    times: column(POINTS, (index) => (index * BEATS) / POINTS),
    values: column(POINTS, (index) => 1000 * 4 ** Math.sin(seed + index / 20)),
  }
  return { unit: 'beats', length: BEATS, window: null, lanes: [notes, curve] }
}

const slots = numbers(SLOT_COUNT).map((slot) => {
  const [first, ...others] = numbers(CLIP_COUNT).map((clip) => ({
    ...EMPTY_CLIP,
    pattern: pattern(slot * 16 + clip),
  }))
  return {
    ...first,
    destination: { kind: 'instrument', instrument: 'bass' } as const,
    sync: 4,
    playing: true,
    otherClips: Object.fromEntries(others.map((clip, index) => [index + 2, clip])),
  }
})
const scenes = numbers(CLIP_COUNT).map((clip) => ({
  name: '',
  slots: numbers(SLOT_COUNT),
  clips: numbers(SLOT_COUNT).map(() => clip),
}))
const song = numbers(CLIP_COUNT).map((scene) => ({ scene, bars: 1 }))

/** The time from each frame to the next, and the time for which the page's thread was busy. */
async function watchFrames(page: Page) {
  const session = await page.context().newCDPSession(page)
  await session.send('Performance.enable', { timeDomain: 'threadTicks' })
  const busySeconds = async () =>
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration')!.value
  await page.evaluate(() => window.knobloop.command({ type: 'song.play' }))
  await page.waitForTimeout(2500)
  const before = await busySeconds()
  const times = await page.evaluate(async (seconds) => {
    const times: number[] = []
    do times.push(await new Promise(requestAnimationFrame))
    while (times.at(-1)! - times[0]! < seconds * 1000)
    return times
  }, SECONDS)
  const busyMs = ((await busySeconds()) - before) * 1000
  const gaps = times.slice(1).map((time, index) => time - times[index]!)
  return { gaps: gaps.sort((a, b) => a - b), busyMs }
}

const folder = mkdtempSync(join(tmpdir(), 'knobloop-bench-'))
const running = await launchApp({
  args: [saveSetFile(folder, 'Full.knobloop', setWith(slots, { scenes, song }))],
})
try {
  const { page } = running
  await resizeWindow(running, 1920, 1080)
  console.log(
    `${SLOT_COUNT} × ${CLIP_COUNT} clips of ${NOTES} notes and ${POINTS} points, in 1920×1080, for ${SECONDS} s`,
  )
  for (const view of ['This slot', 'Grid']) {
    await button(page, view).click()
    const { gaps, busyMs } = await watchFrames(page)
    const [median, p95, p99] = [0.5, 0.95, 0.99].map((share) =>
      gaps[Math.floor(gaps.length * share)]!.toFixed(1),
    )
    const fps = gaps.length / SECONDS
    console.log(
      `${view.padEnd(9)}  ${fps.toFixed(1)} frames a second; between frames median ${median} ms, p95 ${p95} ms, ` +
        `p99 ${p99} ms, worst ${gaps.at(-1)!.toFixed(1)} ms; ${(busyMs / gaps.length).toFixed(1)} ms of work a frame`,
    )
    if (view === 'Grid' && fps < TARGET_FPS) process.exitCode = 1
  }
  const shown = await Promise.all(
    ['canvas', '.playhead'].map((part) => page.getByRole('grid').locator(part).count()),
  )
  if (shown.join() !== `${SLOT_COUNT * CLIP_COUNT},${SLOT_COUNT}`)
    throw new Error(`The grid showed ${shown[0]} pictures and ${shown[1]} playheads`)
} finally {
  await running.close()
  rmSync(folder, { recursive: true })
}
