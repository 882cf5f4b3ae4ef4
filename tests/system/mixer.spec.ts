// Runs: foreground
import AxeBuilder from '@axe-core/playwright'
import { expect, type Page } from '@playwright/test'
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { saveSetFile, test } from '../desktop/rig'
import { notes, patternOf, setWith } from '../desktop/sets'
import { sine, wavFile } from '../sounds/audio-files'
import { answerDialogs, clickMenu } from '../support/app'
import { decibels, peak, readWav, rms, spectralCentroid } from '../support/audio-analysis'
import { button, drag, dropFilesAt, pointIn, press, slider, slotRow, valueOf } from '../support/window'

const loop = (...pitches: number[]) => ({
  playing: true,
  pattern: patternOf(1, { ...notes(pitches.length, 1), pitches: Float64Array.from(pitches) }),
})
const meter = (page: Page, name: string) =>
  expect.poll(() => valueOf(page.getByRole('meter', { name })), { intervals: [50] })

async function openBrowser(page: Page, slot: number, words: string) {
  await press(page, String(slot))
  await expect(slotRow(page, slot).locator('[aria-current=true]')).toBeVisible()
  await press(page, 'Shift+B')
  await page.getByRole('combobox', { name: 'Search the sounds' }).fill(words)
  await page.getByRole('listbox').getByRole('option').first().waitFor()
}

async function type(page: Page, knob: string, value: string) {
  await slider(page, knob).press('Enter')
  await page.keyboard.type(`${value}\n`)
}

test('two basses, a piano and a kit of dropped files are mixed, saved, reopened and exported as stems', async ({
  start,
  folder,
}) => {
  const set = setWith([loop(36, 43), loop(36, 43), loop(60, 64, 67), loop(36, 38)])
  const file = saveSetFile(folder, 'Piece.knobloop', set)
  const hits = Object.entries({ Kick: 60, Snare: 900 }).map(([name, hertz]) => {
    const path = join(folder, `${name}.wav`)
    writeFileSync(path, wavFile([sine(hertz, 9600).map((value, frame) => value * 0.9995 ** frame)]))
    return path
  })
  const first = await start({ args: [file] })
  let { page } = first
  await expect(slotRow(page, 4)).toContainText('Ready')

  // A sound is heard before it is chosen, with the transport stopped and the set as it was.
  await openBrowser(page, 3, 'grand PIANO')
  await press(page, 'ArrowDown')
  await meter(page, 'Left level').toBeGreaterThan(-50)
  expect(await first.read(({ set }) => set.instruments)).toEqual([])
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().include('dialog').analyze()
  expect(violations).toEqual([])
  await press(page, 'Enter')
  const piano = 'Yamaha Grand Piano'
  await expect(slotRow(page, 3)).toContainText(piano)

  for (const [index, name] of ['Deep', 'Growl'].entries()) {
    await openBrowser(page, index + 1, `bass ${name}`)
    await page.getByRole('listbox').getByRole('option', { name }).dblclick()
    await expect(slotRow(page, index + 1)).toContainText(name)
  }
  await dropFilesAt(page, await pointIn(slotRow(page, 4), 0.4, 0.5), ...hits)
  await expect(slotRow(page, 4)).toContainText('Kit')

  await page.getByRole('tab', { name: 'Mixer' }).click()
  await press(page, 'Space')
  for (const name of ['Deep', 'Growl', piano, 'Kit']) await meter(page, `${name} meter`).toBeGreaterThan(-50)
  await button(page, 'Solo the strip Kit').click()
  await meter(page, 'Growl meter').toBe(-60)
  await button(page, 'Solo the strip Kit').click()
  await type(page, 'Deep Pan', '-100')
  const fader = slider(page, 'Growl Level')
  await drag(page, await pointIn(fader, 0.5, 0.1), await pointIn(fader, 0.5, 0.4))
  await expect.poll(() => valueOf(fader)).toBeCloseTo(-20, -0.5)
  await clickMenu(first.app, 'save')
  await expect(page.getByText('Unsaved changes')).toBeHidden()
  await first.quit()

  const second = await start({ args: [file] })
  page = second.page
  await page.getByRole('tab', { name: 'Mixer' }).click()
  await expect(slider(page, 'Deep Pan')).toHaveAttribute('aria-valuenow', '-100')
  async function exportStems(name: string) {
    await button(page, 'Export…').click()
    await page.getByRole('combobox', { name: 'Tracks' }).selectOption({ index: 1 })
    await answerDialogs(second.app, { save: join(folder, `${name}.wav`) })
    await button(page, 'Export WAV…').click()
    await expect(page.getByRole('dialog', { name: 'Export' })).toBeHidden({ timeout: 60_000 })
    const ids = await second.read(({ set }) =>
      set.slots.slice(0, 4).map((slot) => slot.destination.instrument),
    )
    await expect.poll(() => readdirSync(folder).filter((each) => each.startsWith(name))).toHaveLength(4)
    return ids.map((id) => readWav(readFileSync(join(folder, `${name}-${id}.wav`))).channels)
  }
  const lowered = await valueOf(slider(page, 'Growl Level'))
  const stems = await exportStems('mixed')
  const [deep, growl] = stems
  expect(existsSync(join(folder, 'sounds'))).toBe(true)
  for (const [left] of stems) expect(peak(left)).toBeGreaterThan(0.005)
  expect(peak(deep[1])).toBeLessThan(1e-4)
  expect(spectralCentroid(growl[0], 48000)).toBeGreaterThan(2 * spectralCentroid(deep[0], 48000))

  await slider(page, 'Growl Level').dblclick()
  await expect(slider(page, 'Growl Level')).toHaveAttribute('aria-valuenow', '0')
  const raised = await exportStems('raised')
  expect(decibels(rms(growl[0]) / rms(raised[1][0]))).toBeCloseTo(lowered, 1)
  expect(raised[0]).toEqual(deep)
})
