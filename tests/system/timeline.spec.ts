// Runs: foreground
import { expect, test, type Locator, type Page } from '@playwright/test'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { launchApp, type RunningApp } from '../support/app'
import { button, drag, lane, laneRow, pointIn, press, resizeWindow, slider, slotRow } from '../support/window'

test.describe.configure({ mode: 'serial' })

const notes = (...pitches: number[]) => ({
  kind: 'notes',
  pitches,
  times: pitches.map((_, index) => index / 2),
  durations: pitches.map(() => 0.4),
})
const setOnce = (number: number) => ({
  kind: 'control',
  target: { kind: 'cc', midiChannel: 1, number },
  times: [0],
  values: [90],
})
/** From 10 up to 70 and back, on that beat. */
function peakOn(beat: number) {
  const times = Array.from({ length: 128 }, (_, step) => step / 32)
  return { times, values: times.map((time) => 10 + 60 * Math.max(0, 1 - 2 * Math.abs(time - beat))) }
}
const RESONANCE = { kind: 'channel', name: 'bass.resonance' }
const pattern = (length: number, ...lanes: object[]) => ({ unit: 'beats', length, lanes })
const slot = (name: string, instrument: string, fields: object) => ({
  name,
  playing: true,
  sync: 1,
  destination: { kind: 'instrument', instrument },
  ...fields,
})
const SET = {
  format: 'knobloop-set',
  version: 3,
  tempo: 240,
  slots: [
    slot('Beat', 'drums', { pattern: pattern(4, notes(36, 42, 38, 46, 37, 45), setOnce(7), setOnce(10)) }),
    slot('Line', 'bass', {
      clips: [
        { name: 'Roots', pattern: pattern(3, notes(40, 43)) },
        { name: 'Walk', pattern: pattern(4, notes(40, 43, 45)) },
      ],
    }),
    slot('Moves', 'bass', {
      pattern: pattern(4, {
        kind: 'control',
        target: RESONANCE,
        initial: 10,
        ...peakOn(1),
        takes: [peakOn(3)],
      }),
    }),
  ],
}

const folder = mkdtempSync(join(tmpdir(), 'knobloop-timeline-'))
let running: RunningApp
let page: Page

test.beforeAll(async () => {
  const file = join(folder, 'Timeline.knobloop')
  writeFileSync(file, JSON.stringify(SET))
  running = await launchApp({ args: [file] })
  page = running.page
  await resizeWindow(running, 1280, 720)
  await expect(slotRow(page, 1)).toContainText('Beat')
  await button(page, 'This slot').click()
  await page.evaluate(() =>
    window.knobloop.request({ type: 'preferences', preferences: { hintsDismissed: true } }),
  )
})
test.afterAll(async () => {
  await running.close()
  rmSync(folder, { recursive: true })
})

const heightOf = async (element: Locator) => (await element.boundingBox())!.height
const choose = (name: string, label: string) =>
  page.getByRole('combobox', { name, exact: true }).selectOption({ label })

/** The peaks of the line that is drawn in full colour, or of all lines, each as [beat, value]. */
function peaksIn(body: Locator, leastOpacity = 200) {
  return body.locator('canvas').evaluate((canvas: HTMLCanvasElement, leastOpacity) => {
    const { width, height } = canvas
    const { data } = canvas.getContext('2d')!.getImageData(0, 0, width, height)
    const values = Array.from({ length: width }, (_, x) => {
      let y = 0
      while (y < height && data[4 * (y * width + x) + 3]! < leastOpacity) y++
      return ((0.92 - y / height) / 0.84) * 100
    })
    const reach = Math.round(width / 16)
    const peaks: number[][] = []
    for (let x = reach; x < width - reach; x++) {
      const near = values.slice(x - reach, x + reach)
      if (values[x]! < Math.max(...near) || values[x]! < Math.max(near[0]!, near.at(-1)!) + 5) continue
      peaks.push([Math.round((16 * x) / width) / 4, Math.round(values[x]! / 10) * 10])
      x += reach
    }
    return peaks
  }, leastOpacity)
}

test('lanes that never move fold away, and give the notes their room', async () => {
  const still = button(page, /^2 still lanes/)
  await expect(still).toContainText('CC 7: 90 · CC 10: 90')
  await expect(laneRow(page, 'CC 7')).toBeHidden()
  const tall = await heightOf(lane(page, 'Notes'))
  await still.click()
  await expect(laneRow(page, 'CC 7')).toBeVisible()
  expect(await heightOf(lane(page, 'Notes'))).toBeLessThan(tall / 2)
})

test('drums lie in the kit’s order, which dragging and the arrows follow', async () => {
  const roll = lane(page, 'Notes')
  const said = roll.locator('[aria-live]')
  const rowOf = async (name: string) =>
    (await pointIn(laneRow(page, 'Notes').getByText(name, { exact: true }), 0.5, 0.5))[1]
  const rows = await Promise.all(
    ['Kick', 'Snare', 'Side stick', 'Closed hat', 'Open hat', 'Low tom'].map(rowOf),
  )
  expect(rows).toEqual(rows.toSorted((a, b) => b - a))
  async function expectHits(...hits: string[]) {
    await page.mouse.move(0, 0)
    await roll.focus()
    await press(page, 'Escape', 'Control+ArrowRight', ...hits.map(() => 'Control+ArrowLeft'))
    for (const hit of hits) {
      await expect(said).toContainText(hit)
      await press(page, 'Control+ArrowRight')
    }
  }

  const [first] = await pointIn(roll, 0.03, 0)
  await drag(page, [first, rows[0]!], [first, rows[1]!])
  await press(page, 'Shift+ArrowUp')
  await expect(said).toContainText('1.1 · Side stick')
  await drag(page, [(await pointIn(roll, 0.24, 0))[0], rows[0]!], [first - 20, rows[3]!])
  await expect(page.getByRole('status', { name: 'Selection' })).toContainText('2 notes')
  await press(page, 'Shift+ArrowUp')
  await expectHits('1.1 · Closed hat', '1.1.3 · Open hat', '1.2 · Snare')
  await press(page, 'Escape')
})

test('a clip is shown, named and edited while another plays', async () => {
  await press(page, 'Space', '2')
  await expect(laneRow(page, 'Notes')).toContainText('2 notes')
  await expect(lane(page, 'Notes').locator('.playhead')).toBeVisible()
  await choose('Clip', 'Walk')
  await expect(laneRow(page, 'Notes')).toContainText('3 notes')
  await expect(lane(page, 'Notes').locator('.playhead')).toBeHidden()
  await page.mouse.dblclick(...(await pointIn(lane(page, 'Notes'), 0.8, 0.5)))
  await button(page, /^Mute Notes/).click()
  await expect(laneRow(page, 'Notes')).toContainText('4 notes')
  await expect(button(page, /^Mute Notes/)).toHaveAttribute('aria-pressed', 'true')
  await choose('Clip', '▶ Roots')
  await expect(laneRow(page, 'Notes')).toContainText('2 notes')
  await expect(button(page, /^Mute Notes/)).toHaveAttribute('aria-pressed', 'false')
})

test('a lane draws its blend, its speed and each pass that varies or fades', async () => {
  await press(page, 'Escape')
  await slotRow(page, 3).getByText('Moves').click()
  const curve = lane(page, 'Bass Resonance')
  const expectPeaks = (...peaks: number[][]) =>
    expect.poll(() => peaksIn(curve), { intervals: [100] }).toEqual(peaks)
  await expectPeaks([1, 70])
  expect(await peaksIn(curve, 50)).toEqual([
    [1, 70],
    [3, 70],
  ])
  await button(page, 'Options of Bass Resonance').click()
  await button(page, 'Earlier').click()
  await expectPeaks([3, 70])
  await slider(page, 'Blend').fill('0.5')
  await expectPeaks([2, 70])
  await choose('Speed', '2×')
  await expectPeaks([1, 70], [3, 70])
  await expect(curve).toContainText('2× · 2 takes · 0.5 back')
  await press(page, 'Escape')
  // Under the cursor, it is back in the time that edits work in.
  await curve.press('ArrowRight')
  await expectPeaks([2, 70])
  await button(page, 'Options of Bass Resonance').click()
  await choose('Speed', '1×')

  await slider(page, 'Vary').fill('1')
  const seen = new Set<string>()
  await expect
    .poll(async () => seen.add(String(await peaksIn(curve))).size, { intervals: [100] })
    .toBeGreaterThan(2)
  await slider(page, 'Vary').fill('0')
  await slider(page, 'Fade').fill('0.5')
  await expectPeaks([2, 40])
  await slider(page, 'Fade').fill('0')
})

test('a layer draws its sum, and a triggered gesture starts again at its note', async () => {
  const curve = lane(page, 'Bass Resonance')
  await page.getByRole('checkbox', { name: 'Layer' }).check()
  await page.evaluate(
    (target) => window.knobloop.command({ type: 'hand.control', target, value: 30 }),
    RESONANCE,
  )
  await expect.poll(() => peaksIn(curve)).toEqual([[2, 90]])

  await choose('Plays', 'At a note of Line')
  await choose('Note', 'G2')
  await expect(curve).toContainText('Layer · At G2 of Line')
  // That note comes every three beats, so the playhead starts again before the last of the lane's four.
  const leavesAt = await curve.evaluate(async (body) => {
    const across = () =>
      (body.querySelector('.playhead')!.getBoundingClientRect().x - body.getBoundingClientRect().x) /
      body.clientWidth
    let last = 0
    for (let starts = 0; ; await new Promise(requestAnimationFrame)) {
      if (across() < last && ++starts === 2) return last
      last = across()
    }
  })
  expect(leavesAt).toBeGreaterThan(0.4)
  expect(leavesAt).toBeLessThan(0.97)
  await press(page, 'Escape', 'l')
  await button(page, /^Options of Bass Resonance/).click()
  for (const name of ['Depth', 'Offset', 'Fade', 'Speed', 'Blend', 'Vary', 'Earlier', 'Later'])
    await expect(
      page.locator(':popover-open [data-learn]').and(page.getByLabel(name).or(button(page, name))),
    ).toHaveCount(1)
  await press(page, 'Escape', 'Escape')
})

test('All slots lays loops of different lengths on one ruler, under one playhead', async () => {
  await button(page, 'All slots').click()
  // By now the ruler has turned a page.
  await expect(page.getByRole('img', { name: /^Bars (?!1 )\d+ to/ })).toBeVisible()
  const { beats, playheads } = await page.locator('.lane-body').evaluateAll((bodies) => ({
    beats: bodies.map((body) =>
      Math.max(
        ...[...body.querySelectorAll<HTMLElement>('.pass')].map((pass) =>
          Math.round((16 * pass.offsetWidth) / body.clientWidth),
        ),
      ),
    ),
    playheads: bodies.map((body) => body.querySelector('.playhead')!.getBoundingClientRect().x),
  }))
  expect(beats).toEqual([4, 3, 4])
  expect(new Set(playheads).size).toBe(1)
})

test('a tab is only as tall as what it holds', async () => {
  const panel = page.getByRole('region', { name: 'Tabs' })
  await page.getByRole('tab', { name: 'Library' }).click()
  const library = await heightOf(panel)
  await page.getByRole('tab', { name: 'Performances' }).click()
  await expect(button(page, 'Record the first one')).toBeInViewport({ ratio: 1 })
  expect(await heightOf(panel)).toBeLessThan(library - 80)
})
