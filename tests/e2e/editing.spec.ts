// Runs: foreground
import { expect, test, type Page } from '@playwright/test'
import { clickMenu, launchApp, type RunningApp } from '../support/app'
import { button, drag, lane, laneRow, pointIn, press, resizeWindow, slotRow } from '../support/window'

test.describe.configure({ mode: 'serial' })
let running: RunningApp
let page: Page

const NOTES = 'Notes, ch 1'
const selected = () => page.getByRole('status', { name: 'Selection' })
/** It is the engine that names the step. */
const expectStep = (label: string) =>
  expect(button(page, 'Undo')).toHaveAttribute('title', `Undo: ${label} (Ctrl+Z)`)
const expectNotes = (count: number) => expect(laneRow(page, NOTES)).toContainText(`· ${count} note`)

test.beforeAll(async () => {
  running = await launchApp()
  page = running.page
  await resizeWindow(running, 1360, 840)
  await expect(slotRow(page, 1)).toContainText('Playing')
  await press(page, 'Space', '8')
  await expect(page.getByText('Nothing in this slot yet')).toBeVisible()
  await page.evaluate(async () => {
    const { command } = window.knobloop
    const add = [60, 62, 64, 67].map((pitch, time) => ({ time, pitch, duration: 0.5, velocity: 100 }))
    await command({ type: 'lane.add' })
    await command({ type: 'lane.notes', lane: 'notes:1', remove: [], add })
    await command({ type: 'lane.add', target: { kind: 'cc', midiChannel: 1, number: 74 } })
  })
  await expect(lane(page, 'CC 74')).toBeVisible()
})
test.afterAll(() => running.close())

/** Walks the cursor over the notes, and expects what it says of each. */
async function expectMelody(...notes: string[]) {
  const roll = lane(page, NOTES)
  await expect(async () => {
    await roll.focus()
    await press(page, 'Escape', 'Control+ArrowRight', ...notes.map(() => 'Control+ArrowLeft'))
    for (const note of notes) {
      await expect(roll.locator('[aria-live]')).toContainText(note, { timeout: 500 })
      await press(page, 'Control+ArrowRight')
    }
  }).toPass()
  await press(page, 'Escape')
}

test('a box of notes is transposed and moved, and each edit is one step to undo', async () => {
  const roll = lane(page, NOTES)
  await drag(page, await pointIn(roll, 0.49, 0.15), await pointIn(roll, 0.01, 0.9))
  await expect(selected()).toHaveText('2 notes · 2 beats from 1.1')
  await press(page, 'Shift+ArrowUp', 'Shift+ArrowUp', 'Shift+ArrowRight')
  await expectStep('Move')
  await expectMelody('1.1.2 · D4', '1.2.2 · E4', '1.3 · E4')
  await press(page, 'Control+z', 'Control+z', 'Control+z')
  await expectStep('Add lane')
  await expectMelody('1.1 · C4', '1.2 · D4', '1.3 · E4')
})

test('a curve is filled, and a span of two lanes is dragged and duplicated', async () => {
  await button(page, 'Fill').click()
  await button(page, 'Square').click()
  await expectStep('Fill')
  await press(page, 'Escape', 'Escape')
  const curve = lane(page, 'CC 74')
  await drag(page, await pointIn(curve, 0.25, 0.5), await pointIn(lane(page, NOTES), 0.002, 0.5))
  await expect(selected()).toHaveText('1 note and 1 curve · 1 beat from 1.1')
  await drag(page, await pointIn(curve, 0.1, 0.5), await pointIn(curve, 0.725, 0.5))
  await expect(selected()).toHaveText('1 note and 1 curve · 1 beat from 1.3.3')
  await expectStep('Move')
  await press(page, 'Control+d')
  await expect(slotRow(page, 8)).toContainText('2 bars')
  await expectMelody('1.2 · D4', '1.3 · E4', '1.3.3 · C4', '1.4 · G4', '1.4.3 · C4')
})

test('a span is selected by keys, cut, and pasted into another slot', async () => {
  await press(page, 'ArrowRight', 'Control+Shift+ArrowRight', 'Control+Shift+ArrowDown')
  await expect(selected()).toContainText('0 notes and 1 curve')
  await press(page, 'Escape')
  await clickMenu(running.app, 'selectAll')
  await expect(selected()).toHaveText('5 notes and 1 curve · 2 bars from 1.1')
  await clickMenu(running.app, 'cut')
  await expectNotes(0)
  await press(page, 'Shift+1')
  await expect(page.getByText('Nothing in this slot yet')).toBeVisible()
  await clickMenu(running.app, 'paste')
  await expect(slotRow(page, 9)).toContainText('2 bars')
  await expectNotes(5)
})

test('the slot’s transpose renames its pitches', async () => {
  await press(page, 'Shift+X')
  await expect(button(page, 'Transpose +1')).toBeVisible()
  await expectMelody('D♯4', 'F4')
})

test('in a text field and in the script, the Edit menu works on the text', async () => {
  /** The editor learns of a selection a moment after it is made, so each step waits as a hand would. */
  async function doubleText(text: () => Promise<string>) {
    await page.keyboard.type('ab')
    const steps = [
      ['selectAll', 'ab'],
      ['cut', ''],
      ['paste', 'ab'],
      ['paste', 'abab'],
    ] as const
    for (const [id, result] of steps) {
      await clickMenu(running.app, id)
      if (id === 'selectAll') await page.waitForFunction(() => String(getSelection()) === 'ab')
      await page.evaluate(() => new Promise(requestAnimationFrame))
      await expect.poll(text).toBe(result)
    }
  }
  await press(page, 'Control+a', 'F2')
  await doubleText(() => page.getByRole('textbox', { name: 'Slot name' }).inputValue())
  await press(page, 'Escape')
  await page.getByRole('tab', { name: 'Script' }).click()
  const script = page.locator('.cm-content')
  await script.click()
  await press(page, 'Control+a')
  await doubleText(async () => ((await script.locator('.cm-placeholder').count()) ? '' : script.innerText()))
  await expectStep('Paste')
})
