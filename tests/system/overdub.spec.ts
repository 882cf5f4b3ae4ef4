import { expect, test } from '@playwright/test'
import { writeFileSync } from 'node:fs'
import { launchApp } from '../support/app'
import { button, press, resizeWindow, slider, slotRow, valueOf } from '../support/window'

const HIGH_CURVE = {
  kind: 'control',
  target: { kind: 'channel', name: 'bass.cutoff' },
  times: [0, 0.5],
  values: [5000, 6000],
}

test('with Latch chosen, a knob that is let go holds a curve down', async () => {
  const file = test.info().outputPath('high.knobloop')
  const slot = {
    destination: { kind: 'instrument', instrument: 'bass' },
    pattern: { unit: 'seconds', length: 1, lanes: [HIGH_CURVE] },
  }
  writeFileSync(file, JSON.stringify({ format: 'knobloop-set', version: 3, slots: [slot] }))
  const running = await launchApp({ args: [file] })
  try {
    const { page } = running
    await resizeWindow(running, 1360, 840)
    await expect(slotRow(page, 1)).toContainText('Ready')
    await button(page, 'Touch or Latch: Touch').click()
    await page.getByRole('combobox', { name: 'Overdub mode' }).selectOption({ label: 'Latch' })
    await page.keyboard.press('Escape')
    await button(page, 'Overdub').click()
    await expect(slotRow(page, 1)).toContainText('Overdubbing')
    const cutoff = slider(page, 'Bass Cutoff')
    await cutoff.press('Home')
    await page.waitForTimeout(1500)
    expect(await valueOf(cutoff)).toBeLessThan(100)

    await press(page, 'o', 'Control+z', 'Control+z')
    await expect.poll(() => valueOf(cutoff)).toBeGreaterThan(4000)
  } finally {
    await running.close()
  }
})
