// Runs: foreground
import AxeBuilder from '@axe-core/playwright'
import { expect, test, type Page } from '@playwright/test'
import { launchApp } from '../support/app'
import { startMidiPeer } from '../support/midi-peer'

const turn = (number: number, ...values: number[]) => values.map((value) => [0xb0, number, value])

async function expectAccessible(page: Page, selector: string) {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().include(selector).analyze()
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0]?.html}`)).toEqual([])
}

test('a knob on a real port is learned, corrected, fed back, and survives a replug', async () => {
  const { page, close } = await launchApp()
  const box = await startMidiPeer('Learn box')
  const view = (name: string) =>
    page.getByRole('group', { name: 'MIDI views' }).getByRole('button', { name }).click()
  const inputs = page.getByRole('region', { name: 'Inputs' })
  try {
    await page.getByRole('tab', { name: 'MIDI' }).click()
    await expect(inputs.getByRole('checkbox', { name: /Learn box/ })).toBeChecked()
    await expectAccessible(page, '.midi')

    await view('Mappings')
    await page.getByLabel('Action or parameter').selectOption('channel:master.level')
    await page.getByRole('button', { name: 'Learn this' }).click()
    await expect(page.getByText('Turn a knob for Master')).toBeVisible()
    await box.send(...turn(85, 30, 31, 32))
    await expect(page.getByRole('row', { name: /Master.*CC 85 · ch 1 · .*Learn box/ })).toBeVisible()
    await expectAccessible(page, '.midi')

    await page.getByRole('button', { name: /Edit the mapping of Master/ }).click()
    const dialog = page.getByRole('dialog', { name: 'Mapping' })
    await dialog.getByLabel('Range from').fill('-40')
    await dialog.getByLabel('Range to').fill('-20')
    await dialog.getByLabel('Invert').check()
    const feedback = dialog.getByLabel('Feedback to')
    await feedback.selectOption(await feedback.getByRole('option', { name: /Learn box/ }).innerText())
    await expectAccessible(page, 'dialog[open]')
    await dialog.getByRole('button', { name: 'Done' }).click()
    await expect(page.getByRole('row', { name: /inverted · -40 to -20 · feedback/ })).toBeVisible()

    await view('Ports')
    await box.unplug()
    await expect(inputs).toContainText(/Learn box.*unplugged/)
    await box.plug()
    await expect(inputs).not.toContainText('unplugged')
    await box.send(...turn(85, 127))
    await view('Monitor')
    await expect(page.getByRole('row', { name: /ch 1 CC 85 = 127 B0 55 7F/ })).toBeVisible()
    await expectAccessible(page, '.midi')

    await page.getByRole('tab', { name: 'Knobs' }).click()
    const volume = page.getByRole('slider', { name: /Volume/ })
    await expect(volume).toHaveAttribute('aria-valuetext', /[-−]40/)
    await page.getByRole('button', { name: /^Play/ }).first().click()
    await volume.press('End')
    await expect.poll(() => box.received.at(-1)?.bytes).toEqual([0xb0, 85, 0])
  } finally {
    await box.close()
    await close()
  }
})
