// Runs: foreground
import { expect, test } from '@playwright/test'
import { SCREEN } from '../../src/core/model/contract/screen'
import { launchApp } from '../support/app'
import { button, press, slider } from '../support/window'

const SOURCE = `let x = 10
params.add({ type: 'number', id: 'x', name: 'Across', min: 0, max: 100, default: x, action: (to) => { x = to; redraw() } })
params.add({ type: 'trigger', id: 'home', name: 'Home', action: () => params.set('x', 0) })
function enc(n, delta) { params.delta('x', delta) }
function redraw() {
  screen.clear()
  screen.level(5); screen.move(0, 1); screen.line(128, 1); screen.stroke()
  screen.level(15); screen.rect(x, 10, 4, 3); screen.fill()
  screen.level(10); screen.circle(100, 40, 10); screen.stroke()
  screen.level(3); screen.move(0, 60); screen.text('T')
  screen.update()
}`

test('a script has knobs, and draws sharp greys in the Script tab and on the stage', async () => {
  const running = await launchApp()
  const { page } = running
  const screen = page.getByRole('img', { name: 'The script’s screen' })
  /** The pixels of each level, as "x,y". */
  const pixels = () =>
    screen.locator('canvas').evaluate((canvas: HTMLCanvasElement) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, 128, 64)
      const byLevel = {}
      for (let at = 0; at < 128 * 64; at++)
        if (data[4 * at] > 0) (byLevel[data[4 * at] / 17] ??= []).push(`${at % 128},${Math.floor(at / 128)}`)
      return byLevel
    })
  try {
    await page.getByRole('tab', { name: 'Script' }).click()
    await page.getByRole('textbox', { name: 'Script' }).focus()
    await press(page, 'Control+A')
    await page.keyboard.insertText(SOURCE)
    await expect(screen).toBeHidden()
    await button(page, 'Run all').click()

    await expect.poll(async () => Object.keys(await pixels())).toEqual(['3', '5', '10', '15'])
    const drawn = await pixels()
    expect(drawn[5]).toEqual(Array.from({ length: 128 }, (_, x) => `${x},0`))
    expect([drawn[15].length, drawn[15][0]]).toEqual([12, '10,10'])
    expect(drawn[3]).toEqual(['0,55', '1,55', '2,55', '1,56', '1,57', '1,58', '1,59'])
    const advances = await page.evaluate((size) => {
      const context = new OffscreenCanvas(1, 1).getContext('2d')
      context.font = `${size}px Tiny5`
      return Array.from({ length: 95 }, (_, at) => context.measureText(String.fromCharCode(32 + at)).width)
    }, SCREEN.fontSize)
    expect(advances.join('')).toBe(SCREEN.advances)

    await button(page, /^Script Home/).click()
    await expect.poll(async () => (await pixels())[15][0]).toBe('0,10')
    await slider(page, 'Script Across').press('PageUp')
    await expect.poll(async () => (await pixels())[15][0]).toBe('10,10')
    await page.evaluate(() => window.knobloop.command({ type: 'script.encoder', number: 1, delta: 7 }))
    await expect(slider(page, 'Script Across')).toHaveAttribute('aria-valuetext', '17')

    await page.evaluate(() => (document.activeElement as HTMLElement).blur())
    await press(page, 'V')
    await button(page, 'Screen').click()
    await expect.poll(async () => (await pixels())[15]?.[0]).toBe('17,10')
  } finally {
    await running.close()
  }
})
