import { expect, test } from '@playwright/test'
import { launchApp } from '../support/app'
import { button, press, slotRow } from '../support/window'

test('a changed scene is shown, a slot’s start is chosen, and P does what its button says', async () => {
  const running = await launchApp()
  const { page } = running
  try {
    await expect(slotRow(page, 1)).toContainText('Playing')
    await press(page, 'Alt+2')
    await expect(button(page, 'Scene B')).toHaveAttribute('aria-current', 'true', { timeout: 15_000 })
    await press(page, '1', 'p')
    await expect(button(page, 'Scene B, changed')).toHaveAttribute('aria-current', 'true')

    await button(page, /^Length/).click()
    const starts = page.getByRole('combobox', { name: 'Starts' })
    await starts.selectOption({ label: 'From its top' })
    await press(page, 'Escape', 'v')
    await expect(page.getByRole('main', { name: 'Stage view' })).toContainText(/Scene\s+B\s+changed/)
    await press(page, 'Escape')
    await button(page, /^Length/).click()
    await expect(starts).toHaveValue('fromTop')
    await press(page, 'Escape')

    await page.getByRole('button', { name: 'Tap' }).focus()
    await press(page, 'Space')
    await expect(slotRow(page, 1)).toContainText('Ready')
    await expect(page.getByTitle('Play or stop this slot (P)')).toHaveText('Stop')
    await press(page, 'p')
    await expect(slotRow(page, 1)).toContainText('Stopped')
    await expect(slotRow(page, 3)).toContainText('Ready')
  } finally {
    await running.close()
  }
})
