import { expect, test, type Page } from '@playwright/test'
import { join } from 'node:path'
import { launchApp, ROOT, type RunningApp } from '../support/app'
import {
  button,
  drag,
  lane,
  laneRow,
  pointIn,
  press,
  resizeWindow,
  slider,
  slotRow,
  valueOf,
} from '../support/window'

// One evening with the demo set: each test goes on from the one before.
test.describe.configure({ mode: 'serial' })
let running: RunningApp
let page: Page
const errors: Error[] = []

test.beforeAll(async () => {
  running = await launchApp()
  page = running.page
  page.on('pageerror', (error) => errors.push(error))
  await resizeWindow(running, 1360, 840)
})
test.afterEach(() => expect(errors).toEqual([]))
test.afterAll(() => running.close())

const notes = () => laneRow(page, 'Notes, ch 1')
const readout = () => page.locator('.readout')

test('a first launch loops a knob in one action, and Record makes a take in whole bars', async () => {
  const hint = page.getByRole('complementary', { name: 'Hint' })
  const drive = slider(page, 'Bass Drive')
  await expect(slotRow(page, 1)).toContainText('Playing')

  await press(page, 'Shift+K')
  await expect(hint).toContainText('Switch on Keep turning')
  await press(page, 'Shift+K')
  await expect(hint).toContainText('Turn a knob')
  const [left, top] = await pointIn(slider(page, 'Bass Decay'), 0.5, 0.5)
  await page.mouse.move(left, top)
  await page.mouse.down()
  for (const pixels of [20, 40, 60, 30]) {
    await page.mouse.move(left, top - pixels)
    await page.waitForTimeout(100)
  }
  await page.mouse.up()
  await expect(hint).toContainText('Now it keeps turning')
  await expect(slider(page, 'Bass Decay').locator('.gesture')).toBeVisible()
  await press(page, 'Control+z', 'Shift+K')
  await expect(button(page, 'Keep turning')).toHaveAttribute('aria-pressed', 'false')
  await expect(hint).toBeHidden({ timeout: 5000 })

  await button(page, 'Record in slot 8').click()
  const [x, y] = await pointIn(drive, 0.5, 0.5)
  await page.mouse.move(x, y)
  await page.mouse.down()
  await page.mouse.move(x, y - 120, { steps: 20 })
  await page.mouse.up()
  await expect(lane(page, 'Bass Drive')).toBeVisible()
  await expect(slotRow(page, 8)).toContainText('Recording')

  await press(page, 'r')

  await expect(slotRow(page, 8)).toContainText('Playing')
  await expect.poll(() => valueOf(drive), { intervals: [30] }).toBeLessThan(45)
  await expect.poll(() => valueOf(drive), { intervals: [30] }).toBeGreaterThan(60)
})

test('an overdub adds notes and shows the hand, and can be undone and redone', async () => {
  const length = (await slotRow(page, 8).innerText()).match(/\d+ bars?/)![0]
  await press(page, 'o')
  await expect(slotRow(page, 8)).toContainText('Overdubbing')
  await press(page, 'a')
  await expect(notes()).toContainText('1 note')
  await press(page, 'o')
  await expect(slotRow(page, 8)).toContainText(`Playing · ${length}`)

  await button(page, 'Undo').click()
  await expect(notes()).toBeHidden()
  await press(page, 'Control+Shift+z')
  await expect(notes()).toContainText('1 note')

  await slider(page, 'Bass Drive').hover()
  await page.mouse.down()
  await expect(lane(page, 'Bass Drive')).toContainText('Your hand')
  await page.mouse.up()
  await expect(page.getByText('Your hand')).toBeHidden()
})

test('capture loops what was played without recording', async () => {
  await press(page, 'Shift+1')
  await expect(page.getByText('Nothing in this slot yet')).toBeVisible()
  await press(page, 'd', 'g', 'c')
  await expect(slotRow(page, 9)).toContainText(/Playing · \d+ bars?/)
  await expect(notes()).toBeVisible()
})

test('notes are added, moved, resized and deleted with the pointer', async () => {
  await press(page, 'Shift+2')
  await expect(page.getByText('Nothing in this slot yet')).toBeVisible()
  await button(page, 'Add lane').click()
  await button(page, 'Add a lane of notes').click()
  const roll = lane(page, 'Notes, ch 1')
  await drag(page, await pointIn(roll, 0.255, 0.5), await pointIn(roll, 0.49, 0.5))
  await expect(notes()).toContainText('1 note')

  await button(page, 'Select').click()
  await drag(page, await pointIn(roll, 0.3, 0.5), await pointIn(roll, 0.55, 0.5))
  await drag(page, await pointIn(roll, 0.747, 0.5), await pointIn(roll, 0.872, 0.5))
  await page.mouse.move(...(await pointIn(roll, 0.8, 0.5)))
  await expect(readout()).toContainText('velocity 100 · 1.5 beats')
  await expect(notes()).toContainText('1 note')

  await page.mouse.dblclick(...(await pointIn(roll, 0.8, 0.5)))
  await expect(notes()).toContainText('0 notes')
})

test('a curve is drawn, read in real units, erased, and the drag is one step to undo', async () => {
  await button(page, 'Add lane').click()
  await button(page, 'Add a curve').click()
  const curve = lane(page, 'Bass Cutoff')
  await drag(page, await pointIn(curve, 0.1, 0.98), await pointIn(curve, 0.4, 0.98))
  await drag(page, await pointIn(curve, 0.5, 0.02), await pointIn(curve, 0.9, 0.02))
  await button(page, 'Select').click()
  await page.mouse.move(...(await pointIn(curve, 0.55, 0.5)))
  await expect(readout()).toContainText('18.0 kHz')

  await button(page, 'Erase').click()
  await drag(page, await pointIn(curve, 0.45, 0.5), await pointIn(curve, 0.6, 0.5))
  await page.mouse.move(...(await pointIn(curve, 0.55, 0.5)))
  await expect(readout()).toContainText(' 20.0 Hz')
  await press(page, 'Control+z')
  await expect(readout()).toContainText('18.0 kHz')
  await press(page, 'Control+z')
  await expect(readout()).toContainText(' 20.0 Hz')
})

test('the loop window is dragged while the slot plays', async () => {
  await press(page, '1')
  await expect(slotRow(page, 1).getByRole('button', { name: /^Filter walk/ })).toHaveAttribute(
    'aria-current',
    'true',
  )
  const end = slider(page, 'Loop end')
  const beats = await valueOf(end)
  const [x, y] = await pointIn(end, 0.5, 0.5)
  await drag(page, [x, y], [x - (await notes().getByRole('application').boundingBox())!.width / 2, y])
  await expect(slotRow(page, 1)).toContainText(`Playing · ${beats / 8} bars`)
})

test('a scene launches on the bar, and a slot is moved by dragging', async () => {
  await button(page, 'Scene B').click()
  await expect(button(page, 'Scene B')).toHaveAttribute('aria-current', 'true')
  await expect(slotRow(page, 1)).toContainText('Stopped')
  await expect(slotRow(page, 3)).toContainText('Playing')

  // Selecting an empty slot unfolds its row.
  await press(page, 'Shift+4')
  await slotRow(page, 3).dragTo(slotRow(page, 12))
  await expect(slotRow(page, 12)).toContainText(/Headlights\s*Keys\s*Playing/)
  await expect(slotRow(page, 3)).toContainText('Add a slot')
})

test('a norns pattern dropped on a slot shows its events, and a field takes a target', async () => {
  await press(page, 'Shift+6')
  const [x, y] = await pointIn(slotRow(page, 14), 0.5, 0.5)
  const data = {
    items: [],
    files: [join(ROOT, 'tests/formats/samples/norns/encoder.data')],
    dragOperationsMask: 1,
  }
  const browser = await page.context().newCDPSession(page)
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
    await browser.send('Input.dispatchDragEvent', { type, x, y, data })
  await expect(slotRow(page, 14)).toContainText('encoder')
  await slotRow(page, 14)
    .getByRole('button', { name: /^encoder/ })
    .click()
  await expect(laneRow(page, 'Events')).toBeVisible()
  await page
    .getByRole('group', { name: /^Lane/ })
    .filter({ hasText: 'Reaches nothing' })
    .first()
    .getByRole('button', { name: /^Options/ })
    .click()
  await page.getByRole('combobox', { name: 'Target' }).selectOption('Bass Resonance')
  await button(page, 'Send the lane there').click()
  await expect(lane(page, 'Bass Resonance')).toBeVisible()
})

test('names with markup stay text', async () => {
  const markup = '<img src=x><b>../x</b>'
  await press(page, 'F2')
  await page.getByLabel('Slot name').fill(markup)
  await press(page, 'Enter')
  await button(page, 'Night drive').click()
  await page.getByLabel('Set name').fill(markup)
  await press(page, 'Enter')
  await button(page, 'Edit scene B').click()
  await page.getByLabel('Name of scene 2').fill(markup)
  await press(page, 'Enter', 'Escape')
  await expect(page.getByText(markup, { exact: true })).toHaveCount(4)
  await expect(page.locator('img, b')).toHaveCount(0)
})

test('once everything stops, the window asks for no frames', async () => {
  await button(page, 'Tap').focus()
  await press(page, 'Space')
  await expect(slotRow(page, 12)).toContainText('Ready')
  const framesAsked = () =>
    page.evaluate(async () => {
      const original = window.requestAnimationFrame
      let count = 0
      window.requestAnimationFrame = (callback) => (count++, original(callback))
      await new Promise((done) => setTimeout(done, 300))
      window.requestAnimationFrame = original
      return count
    })
  await expect.poll(framesAsked).toBe(0)
  await press(page, 'Space')
  await expect.poll(framesAsked).toBeGreaterThan(0)
})
