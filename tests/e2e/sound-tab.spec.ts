// Runs: foreground
import AxeBuilder from '@axe-core/playwright'
import { expect, test, type Page } from '@playwright/test'
import { writeFileSync } from 'node:fs'
import { BUILT_IN_ONLY } from '../../src/core/model/sound/instruments'
import { parameterGroups } from '../../src/core/model/sound/parameters'
import { answerDialogs, launchApp, type RunningApp } from '../support/app'
import { resizeWindow } from '../support/window'

let running: RunningApp
let page: Page

const pages = () => page.getByRole('group', { name: 'Parts of the sound' })
const show = (name: string) => pages().getByRole('button', { name }).click()

test.beforeAll(async () => {
  running = await launchApp()
  page = running.page
  await resizeWindow(running, 1024, 680)
  await page.getByRole('tab', { name: 'Sound' }).click()
})
test.afterAll(() => running.close())

test('the demo moves every instrument’s meter', async () => {
  for (const name of ['Keys', 'Bass', 'Pad', 'Drums'])
    await expect(page.getByRole('meter', { name: `${name} level` })).toHaveAttribute('aria-valuetext', /dB/)
  await page.getByRole('button', { name: 'Stop' }).first().click()
})

test('every parameter has its control', async () => {
  for (const { id: group, parameters } of parameterGroups(BUILT_IN_ONLY)) {
    await show(group)
    const knobs = parameters.filter((parameter) => !parameter.choices)
    await expect(page.getByRole('tabpanel').getByRole('slider')).toHaveCount(knobs.length)
  }
})

test('a preset sets the knobs and the switch, and a change leaves it', async () => {
  await show('Bass')
  const presets = page.getByRole('combobox', { name: 'Bass preset' })
  await presets.selectOption('Acid')
  await expect(page.getByRole('slider', { name: 'Bass Glide' })).toHaveAttribute('aria-valuetext', '60 ms')
  await expect(presets).toHaveValue('Acid')
  await page.getByRole('button', { name: 'Bass Mode: Mono' }).click()
  await expect(page.getByRole('button', { name: 'Bass Mode: Poly' })).toBeVisible()
  await expect(presets).toHaveValue('')
})

test('a tuning comes from the list or from a Scala file', async () => {
  await show('Tuning')
  const tunings = page.getByRole('combobox', { name: 'Tuning' })
  await tunings.selectOption({ label: '5 equal steps' })
  await expect(page.getByText('0, 240, 480, 720, 960, 1200.')).toBeVisible()
  await page.getByRole('combobox', { name: 'Root' }).selectOption({ label: 'A4' })
  await expect(page.getByRole('spinbutton', { name: 'Frequency of the root' })).toHaveValue('440.00')

  const file = test.info().outputPath('fifths.scl')
  writeFileSync(file, '<b>Fifths</b>\n2\n3/2\n2/1\n')
  await answerDialogs(running.app, { open: file })
  await page.getByRole('button', { name: 'Open Scala file…' }).click()
  await expect(tunings.locator(':checked')).toHaveText('<b>Fifths</b>')
  await expect(page.getByText('0, 702, 1200.')).toBeVisible()
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().include('[role=tabpanel]').analyze()
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([])
})

test('a window that gets no frames still makes its sound', async () => {
  await page.addInitScript(() => (window.requestAnimationFrame = () => 0))
  await page.reload()
  await page.getByRole('tab', { name: 'Sound' }).click()
  await page.getByRole('button', { name: 'Play' }).first().click()
  await expect(page.getByRole('meter', { name: 'Drums level' })).toHaveAttribute('aria-valuetext', /dB/)
})
