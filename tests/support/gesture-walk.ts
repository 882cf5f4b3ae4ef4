// The steps of docs/gestures.md, by pointer and keys alone. A test follows them, and so does the script that films the blend.
import { expect, type Page } from '@playwright/test'
import { setTimeout as sleep } from 'node:timers/promises'
import { answerDialogs, clickMenu, type RunningApp } from './app'
import { barLine, loadGroove, NO_CAMERA, turn } from './walk'
import { button, lane, pointIn, press, resizeWindow, slider, slotRow, valueOf } from './window'

/** A bar's movement, which is highest at that share of it. */
const peakAt = (peak: number, height: number) => ({
  beats: 3.6,
  pixels: (share: number) =>
    height * Math.sin((Math.PI / 2) * (share < peak ? share / peak : (1 - share) / (1 - peak))) ** 2,
})
const WOBBLE = { beats: 0.9, pixels: (share: number) => 22 * Math.sin(2 * Math.PI * share) }
const ONE_WAY = { beats: 0.4, pixels: (share: number) => 40 * share }

/** Drags Blend to the second of three takes, back to the first, and half way between them. */
async function sweepBlend(page: Page, seconds: number) {
  const [[left, y], [right]] = [
    await pointIn(slider(page, 'Blend'), 0.06, 0.5),
    await pointIn(slider(page, 'Blend'), 0.5, 0),
  ]
  await page.mouse.move(left, y)
  await page.mouse.down()
  const start = performance.now()
  for (let share = 0; share < 1; await sleep(20)) {
    share = Math.min(1, (performance.now() - start) / (1000 * seconds))
    await page.mouse.move(left + (right - left) * Math.sin(1.25 * Math.PI * share) ** 2, y)
  }
  await page.mouse.up()
}

export async function followGestureWalk(running: RunningApp, camera = NO_CAMERA) {
  const { app, page } = running
  const [cutoff, resonance] = [slider(page, 'Bass Cutoff'), slider(page, 'Bass Resonance')]
  const curve = lane(page, 'Bass Cutoff').first()
  const tab = (name: string) => page.getByRole('tab', { name }).click()
  await resizeWindow(running, 1120, 720)

  await answerDialogs(app, { button: 'Don’t save' })
  await clickMenu(app, 'new')
  await expect(slotRow(page, 1)).toContainText('Empty')
  await loadGroove(page, 'drums', 'Drums, four on the floor')
  await expect(slotRow(page, 1)).toContainText('Ready')
  await press(page, '2')
  await expect(page.getByText('Nothing in this slot yet')).toBeVisible()
  await loadGroove(page, 'bass', 'Bass, octaves')
  await expect(slotRow(page, 2)).toContainText('Ready')
  await press(page, 'Space')
  await tab('Knobs')
  await button(page, 'Keep turning').click()

  // Takes and blend
  for (const movement of [peakAt(0.8, 70), peakAt(0.2, 70)]) {
    await barLine(page)
    await turn(page, cutoff, movement)
    await expect(cutoff).toHaveAttribute('data-turning', 'looping')
  }
  await expect(curve).toContainText('3 takes')
  await button(page, 'Options of Bass Cutoff').click()
  await camera.film('blend', () => sweepBlend(page, camera === NO_CAMERA ? 0.2 : 6))
  await expect(curve).toContainText(/0\.[45]\d* back/)
  await press(page, 'Escape', 'Shift+[')
  await expect(curve).toContainText('· 1 back')

  // Vary
  await press(page, 'Shift+V')
  await expect(curve).toContainText('Vary 100 %')

  // Layers
  await press(page, 'Shift+A')
  await turn(page, cutoff, WOBBLE)
  await expect(lane(page, 'Bass Cutoff 2')).toContainText('Layer')
  await expect(curve).toContainText('3 takes')

  // Triggers
  await tab('Library')
  await page.getByRole('searchbox').fill('duck')
  await button(page, /^Put on a knob or a lane: Duck under the kick/).click()
  await cutoff.click()
  await slotRow(page, 3).getByText('Duck under').click()
  await expect(curve).toContainText('Layer · At Kick of Drums')
  await press(page, '2')

  // Home
  await press(page, 'Shift+H')
  await expect(cutoff).toHaveAttribute('data-turning', 'still')
  await expect(button(page, 'Mute Bass Cutoff 2')).toHaveAttribute('aria-pressed', 'true')

  // Macros
  await page.getByTitle('Choose what knob 1 turns').click()
  await button(page, 'New macro').click()
  const [home, from] = [await valueOf(cutoff), await valueOf(resonance)]
  for (const knob of [cutoff, resonance]) await turn(page, knob, ONE_WAY)
  await button(page, 'Done').click()
  await page.getByRole('slider', { name: /^Macro/ }).press('Home')
  await expect.poll(() => valueOf(resonance)).toBeCloseTo(from, 0)
  await expect.poll(() => valueOf(cutoff)).toBeCloseTo(home, 0)
}
