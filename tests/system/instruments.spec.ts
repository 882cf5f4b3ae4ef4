// Runs: foreground
import { expect, test, type Page } from '@playwright/test'
import { mkdtempSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { launchApp, removeProfile } from '../support/app'

const send = (page: Page, command: object) =>
  page.evaluate((given) => window.knobloop.command(given), command)
const show = (page: Page, name: string) =>
  page.getByRole('group', { name: 'Parts of the sound' }).getByRole('button', { name, exact: true }).click()

test('a sound chosen for a playing slot is heard and shown, and a preset of it is there in the next run', async () => {
  const userDataDir = mkdtempSync(join(tmpdir(), 'knobloop-instruments-'))
  let running = await launchApp({ userDataDir })
  try {
    let { page } = running
    await page.getByRole('tab', { name: 'Sound' }).click()
    const meter = (name: string) => page.getByRole('tabpanel').getByRole('meter', { name: `${name} level` })
    await expect(meter('Bass')).toHaveAttribute('aria-valuetext', /dB/)

    await send(page, {
      type: 'instrument.choose',
      slot: 1,
      sound: { type: 'pad', name: 'Mist', values: { attack: 5 } },
    })
    await expect(meter('Mist')).toHaveAttribute('aria-valuetext', /dB/)
    await show(page, 'Mist')
    await page.getByRole('button', { name: 'Save as a preset' }).click()
    await page.getByLabel('Name of the preset').fill('Mine')
    await page.keyboard.press('Enter')
    await expect(page.getByText('Saved the preset “Mine”.')).toBeVisible()
    await page.screenshot({ path: test.info().outputPath('sound-tab.png') })
    await page.getByRole('button', { name: 'Mist Mute: Off' }).click()
    await expect(meter('Mist')).toHaveAttribute('aria-valuenow', '-60')
    await send(page, { type: 'undo' })
    await expect(meter('Mist')).toHaveCount(0)
    await expect(meter('Bass')).toHaveAttribute('aria-valuetext', /dB/)

    await running.close()
    running = await launchApp({ userDataDir })
    page = running.page
    await page.getByRole('tab', { name: 'Sound' }).click()
    await show(page, 'Pad')
    await page.getByRole('combobox', { name: 'Pad preset' }).selectOption('Mine')
    await expect(page.getByRole('slider', { name: 'Pad Attack' })).toHaveAttribute('aria-valuetext', '5.0 ms')
    await page.getByRole('button', { name: 'Delete this preset of yours' }).click()
    await expect(page.getByRole('option', { name: 'Mine' })).toHaveCount(0)
  } finally {
    await running.close()
    await removeProfile(userDataDir)
  }
})
