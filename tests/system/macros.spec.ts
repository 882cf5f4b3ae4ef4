// Runs: foreground
import { AxeBuilder } from '@axe-core/playwright'
import { expect, test } from '@playwright/test'
import type { KnobloopApi } from '../../src/preload/api'
import { launchApp } from '../support/app'
import { button, pointIn, resizeWindow, slider, valueOf } from '../support/window'

declare const knobloop: KnobloopApi

test('a macro is made, edited and layered from the knobs, and comes home', async () => {
  const running = await launchApp()
  const { page } = running
  try {
    await resizeWindow(running, 1280, 800)
    await page.evaluate(() => knobloop.request({ type: 'newSet' }))
    const [brightness, macro] = [slider(page, 'Keys Brightness'), slider(page, 'Macro open')]
    await expect(brightness).toHaveAttribute('data-turning', 'still')
    const before = await valueOf(brightness)

    await page.getByTitle('Choose what knob 1 turns').click()
    await button(page, 'New macro').click()
    await brightness.press('End')
    await expect(page.getByRole('region', { name: 'Making a macro' })).toContainText('→ 100 %')
    await button(page, 'Done').click()
    await expect(page.getByText('Macro 1', { exact: true })).toBeVisible()
    await slider(page, 'Macro 1').press('Home')
    await expect.poll(() => valueOf(brightness)).toBe(before)

    await page.getByTitle('Edit the macro 1').click()
    for (const [label, text] of [
      ['Keys Brightness from', '10 %'],
      ['Name of the macro', 'open'],
    ] as const) {
      await page.getByLabel(label).fill(text)
      await page.keyboard.press('Enter')
    }
    await expect.poll(() => valueOf(brightness)).toBe(10)
    const menu = new AxeBuilder({ page }).setLegacyMode().include(':popover-open[role=dialog]')
    expect((await menu.analyze()).violations).toEqual([])
    await button(page, 'Layer next').last().click()
    await expect(page.getByRole('dialog')).toBeHidden()

    const [x, y] = await pointIn(macro, 0.5, 0.5)
    await page.mouse.move(x, y)
    await page.mouse.down()
    for (const up of [40, 80, 120, 80, 40, 0]) {
      await page.mouse.move(x, y - up)
      await page.waitForTimeout(80)
    }
    await page.mouse.up()
    await expect(macro).toHaveAttribute('data-turning', 'looping')
    await expect(page.getByTitle('The last knob')).toHaveText('open')
    await expect.poll(() => valueOf(brightness), { intervals: [30] }).toBeGreaterThan(40)
    expect(await valueOf(macro)).toBeCloseTo(0)
    await page.getByTitle('Edit the macro open').click()
    await expect(slider(page, 'Depth')).toBeVisible()
    await page.keyboard.press('Escape')

    // Past a width at which the styles change, with a menu just closed.
    await resizeWindow(running, 1100, 700)
    await page.keyboard.press('Shift+H')
    await expect(macro).toHaveAttribute('data-turning', 'still')
    await expect.poll(() => valueOf(brightness)).toBe(10)
  } finally {
    await running.close()
  }
})
