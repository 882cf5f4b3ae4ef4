// The ten-minute walk of docs/guide.md, by pointer and keys alone. A test follows it, and so does the script that takes its pictures.
import { expect, type Locator, type Page } from '@playwright/test'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { answerDialogs, clickMenu, type RunningApp } from './app'
import { button, laneRow, pointIn, press, resizeWindow, slider, slotRow, valueOf } from './window'

export interface Camera {
  picture(name: string): Promise<void>
  film(name: string, action: () => Promise<void>): Promise<void>
}

export const NO_CAMERA: Camera = { picture: async () => {}, film: (_name, action) => action() }
const BEAT_MS = 500
const BASS_LINE = [...'hhkhggd']

/** How long a turn takes, and how far up the pointer is at each share of that time. */
const THERE_AND_BACK = { beats: 3.7, pixels: (share: number) => 75 * Math.sin(Math.PI * share) ** 2 }
const ONE_WAY = { beats: 1.5, pixels: (share: number) => 15 * Math.sin((Math.PI * share) / 2) ** 2 }

export async function turn(page: Page, knob: Locator, { beats, pixels } = THERE_AND_BACK) {
  const [x, y] = await pointIn(knob, 0.5, 0.5)
  await page.mouse.move(x, y)
  await page.mouse.down()
  const start = performance.now()
  // As with a real mouse, a move does not wait for the page to answer the last.
  const moves: Promise<void>[] = []
  for (let share = 0; share < 1; await sleep(15)) {
    share = Math.min(1, (performance.now() - start) / (beats * BEAT_MS))
    moves.push(page.mouse.move(x, y - pixels(share)))
  }
  await Promise.all(moves)
  await page.mouse.up()
  await page.mouse.move(x - 70, y - 50, { steps: 5 })
}

/** With no hand on it, the knob goes up, down and up again. */
async function expectTurning(knob: Locator) {
  const [low, high] = [1500, 2500]
  const polling = { intervals: [50] }
  await expect.poll(() => valueOf(knob), polling).toBeGreaterThan(high)
  await expect.poll(() => valueOf(knob), polling).toBeLessThan(low)
  await expect.poll(() => valueOf(knob), polling).toBeGreaterThan(high)
}

export async function loadGroove(page: Page, search: string, name: string) {
  await page.getByRole('tab', { name: 'Library' }).click()
  await page.getByRole('searchbox').fill(search)
  await button(page, new RegExp(`^${name}`)).click()
}

/** Waits for the first beat of a bar. */
export function barLine(page: Page) {
  return page.evaluate(async () => {
    for (const wanted of [false, true])
      while (/\.1\b/.test(document.querySelector('header .position')!.textContent!) !== wanted)
        await new Promise((done) => setTimeout(done, 5))
  })
}

/** Begins at a first launch. Returns the files that it wrote into `folder`. */
export async function followWalk(running: RunningApp, folder: string, camera = NO_CAMERA) {
  const { app, page } = running
  const files = { set: join(folder, 'First piece.knobloop'), wav: join(folder, 'First piece.wav') }
  const cutoff = slider(page, 'Bass Cutoff')
  const tab = (name: string) => page.getByRole('tab', { name }).click()
  const scene = (name: string) => button(page, `Scene ${name}`)
  await resizeWindow(running, 1120, 720)

  // 1. Turn a knob
  const hint = page.getByRole('complementary', { name: 'Hint' })
  await expect(hint).toContainText('Turn a knob there and back')
  await turn(page, cutoff)
  await expect(hint).toContainText('Now it keeps turning')
  await camera.picture('first-knob')

  // 2. Start with drums
  await answerDialogs(app, { button: 'Don’t save' })
  await clickMenu(app, 'new')
  await expect(slotRow(page, 1)).toContainText('Empty')
  await button(page, 'Begin with a groove').click()
  await button(page, /^Drums, four on the floor/).click()
  await expect(slotRow(page, 1)).toContainText('Ready')
  await press(page, 'Space')
  await expect(slotRow(page, 1)).toContainText('Playing')
  await expect(button(page, 'To: Drums')).toBeVisible()
  await camera.picture('drums')

  // 3. Play a bass line
  await tab('Knobs')
  await press(page, '2')
  await button(page, 'To: Keys').click()
  await page.getByRole('region', { name: 'Selected slot' }).getByRole('button', { name: 'Bass' }).click()
  await press(page, 'Escape', 'z', 'z')
  await button(page, 'Length: Auto').click()
  await page.getByRole('combobox', { name: 'A take ends' }).selectOption({ label: 'After 2 bars' })
  await expect(button(page, 'Length: 2 bars')).toBeVisible()
  await camera.picture('length')
  await press(page, 'Escape', 'r')
  await expect(slotRow(page, 2)).toContainText('Armed')
  await barLine(page)
  const start = performance.now()
  for (const [beat, key] of BASS_LINE.entries()) {
    await sleep(Math.max(0, start + beat * BEAT_MS - performance.now()))
    await page.keyboard.press(key, { delay: 0.7 * BEAT_MS })
  }
  await expect(slotRow(page, 2)).toContainText('Playing · 2 bars')
  await press(page, 'q')
  await expect(button(page, 'Quantise 1/16')).toBeVisible()

  // 4. Make it move
  await button(page, 'Keep turning').click()
  await expect(button(page, 'Keep turning')).toHaveAttribute('aria-pressed', 'true')
  await camera.film('keep-turning', async () => {
    await turn(page, cutoff, ONE_WAY)
    await expect(button(page, 'Loop that')).toBeVisible()
    await sleep(3 * BEAT_MS)
    await expect(cutoff).toHaveAttribute('data-turning', 'still')
    await turn(page, cutoff)
    await expect(laneRow(page, 'Bass Cutoff')).toBeVisible()
    await expectTurning(cutoff)
  })

  // 5. Add chords
  await press(page, '3')
  await expect(button(page, 'To: Keys')).toBeVisible()
  await loadGroove(page, 'chords', 'Pad, four chords')
  await expect(slotRow(page, 3)).toContainText('Playing')
  await expect(button(page, 'To: Pad')).toBeVisible()
  await tab('Knobs')

  // 6. Store two scenes
  await button(page, 'Add a scene').click()
  await expect(scene('A')).toBeVisible()
  await press(page, '1', 'p')
  await expect(slotRow(page, 1)).toContainText('Stopped')
  await button(page, 'Add a scene').click()
  await expect(scene('B')).toBeVisible()
  await button(page, 'All slots').click()
  await camera.picture('scenes')

  // 7. Perform it
  await button(page, 'Record performance').click()
  await sleep(4 * BEAT_MS)
  await scene('A').click()
  await expect(slotRow(page, 1)).toContainText('Playing')
  await sleep(4 * BEAT_MS)
  await scene('B').click()
  await expect(slotRow(page, 1)).toContainText('Stopped')
  await button(page, 'Record performance').click()
  await press(page, 'Space')
  await expect(slotRow(page, 2)).toContainText('Ready')

  // 8. Save and export
  await answerDialogs(app, { save: files.set })
  await clickMenu(app, 'save')
  await expect.poll(() => existsSync(files.set)).toBe(true)
  await button(page, 'Export…').click()
  await expect(page.getByRole('dialog', { name: 'Export' })).toContainText('and the tail')
  await camera.picture('export')
  await answerDialogs(app, { save: files.wav })
  await button(page, 'Export WAV…').click()
  await expect.poll(() => existsSync(files.wav), { timeout: 60_000 }).toBe(true)

  // 9. Make it a song
  await expect(page.getByRole('dialog', { name: 'Export' })).toBeHidden({ timeout: 60_000 })
  await button(page, 'Song').click()
  const notice = page.getByRole('alert').filter({ hasText: 'Exported' })
  const bar = (await button(page, /^To: /).boundingBox())!
  expect((await notice.boundingBox())!.y).toBeGreaterThanOrEqual(bar.y + bar.height)
  await notice.getByRole('button', { name: 'Dismiss' }).click()
  const song = page.getByRole('list', { name: 'Song' })
  for (const name of ['B', 'A']) await scene(name).dragTo(song.locator('+ p'))
  await expect(song.getByRole('listitem')).toHaveText([/B/, /A/])
  await tab('Mixer')
  await press(page, 'Space')
  await expect(slotRow(page, 2)).toContainText('Playing')
  await expect(slotRow(page, 1)).toContainText('Stopped')
  await camera.picture('song')
  await press(page, 'Space')
  return files
}
