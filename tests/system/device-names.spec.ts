// Runs: foreground
import { AxeBuilder } from '@axe-core/playwright'
import { expect, test } from '@playwright/test'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { KnobloopApi } from '../../src/preload/api'
import { LIST } from '../hardware/list'
import { answerDialogs, launchApp } from '../support/app'
import { hex } from '../support/engine'
import { startMidiPeer } from '../support/midi-peer'
import { button, drag, lane, laneRow, pointIn, press, resizeWindow, slider } from '../support/window'

declare const knobloop: KnobloopApi

test('a device’s list names its knobs, lanes and messages, and the set keeps the names', async () => {
  const synth = await startMidiPeer('Mono')
  const running = await launchApp()
  const { app, page, userDataDir } = running
  const shot = (name: string) => page.screenshot({ path: test.info().outputPath(`${name}.png`) })
  try {
    await resizeWindow(running, 1280, 800)
    await page.evaluate(() => knobloop.request({ type: 'newSet' }))
    const [list, saved] = [join(userDataDir, 'list.csv'), join(userDataDir, 'set.knobloop')]
    writeFileSync(list, `${LIST},,Mixer,Noise,,23,55,0,255\n,,Delay,Time,,80\n,,Delay,Division,,80\n`)
    await answerDialogs(app, { open: list, save: saved })
    await page.getByRole('tab', { name: 'MIDI' }).click()
    const opener = button(page, /^Names for .*Mono/)
    const port = (await opener.getAttribute('aria-label'))!.replace(/^Names for |: open a list.*/g, '')
    await opener.click()
    await expect(button(page, /Names of .*Acme Mono 1/)).toBeVisible()
    await shot('outputs')
    const destination = { kind: 'port', port, midiChannel: null } as const
    await page.evaluate(
      (destination) => knobloop.command({ type: 'slot.update', settings: { destination } }),
      destination,
    )

    await page.getByRole('tab', { name: 'Knobs' }).click()
    await test.step('a first touch neither silences the synthesiser nor throws it to one side', async () => {
      for (const number of [7, 10])
        await page.getByRole('slider', { name: new RegExp(`CC ${number}\\b`) }).press('ArrowUp')
      await expect.poll(() => synth.received.map(({ bytes }) => hex(bytes))).toEqual(['B0 07 65', 'B0 0A 41'])
      synth.received.length = 0
    })
    for (const [index, query] of ['vcf cut', 'wave', 'peak', 'detune'].entries()) {
      await page.getByTitle(`Choose what knob ${index + 1} turns`).click()
      await page.getByRole('searchbox').fill(query)
      await press(page, 'Enter')
      if (index === 0) {
        await shot('search')
        expect((await new AxeBuilder({ page }).setLegacyMode().analyze()).violations).toEqual([])
      }
      await press(page, 'Escape')
    }
    await expect(slider(page, 'Wave, ch 1 CC 40')).toHaveAttribute('aria-valuetext', 'Saw')
    await expect(slider(page, '<b>Peak</b>, ch 1 CC 21')).toBeVisible()

    await test.step('a row keeps its name, and a pair of CCs goes as its maker wants', async () => {
      for (const [index, query] of ['noise', 'division'].entries()) {
        await page.getByTitle(`Choose what knob ${index + 5} turns`).click()
        await page.getByRole('searchbox').fill(query)
        await press(page, 'Enter')
        await press(page, 'Escape')
      }
      await expect(slider(page, 'Delay division, ch 1 CC 80')).toBeVisible()
      const noise = slider(page, 'Mixer noise, ch 1 CC 23 + 55')
      await noise.press('End')
      await page.getByRole('tab', { name: 'MIDI' }).click()
      await button(page, /Names of /).click()
      await shot('choices')
      await page.getByLabel('In a pair of CCs').selectOption('right')
      await press(page, 'Escape')
      await page.getByRole('tab', { name: 'Knobs' }).click()
      await noise.press('End')
      await expect
        .poll(() => synth.received.map(({ bytes }) => hex(bytes)))
        .toEqual(['B0 17 7F', 'B0 37 40', 'B0 17 01', 'B0 37 7F'])
      synth.received.length = 0
    })

    const title = 'VCF cutoff, ch 1 CC 19 + 51'
    await page.evaluate(() => knobloop.command({ type: 'slot.record' }))
    await slider(page, title).focus()
    await press(page, 'Enter')
    await page.keyboard.type('5000')
    await press(page, 'Enter')
    await expect
      .poll(() => synth.received.map(({ bytes }) => hex(bytes)).slice(0, 2))
      .toEqual(['B0 13 27', 'B0 33 08'])
    await drag(
      page,
      await pointIn(slider(page, title), 0.5, 0.5),
      await pointIn(slider(page, title), 0.5, -0.5),
    )
    await page.evaluate(() => knobloop.command({ type: 'slot.record' }))
    await expect(laneRow(page, title)).toBeVisible()
    await expect(page.getByRole('group', { name: /^Lane / })).toHaveCount(1)

    await button(page, 'Draw').click()
    await drag(page, await pointIn(lane(page, title), 0.1, 0.9), await pointIn(lane(page, title), 0.5, 0.2))
    await button(page, `Options of ${title}`).click()
    await page.getByLabel('Name', { exact: true }).fill('Wah')
    await press(page, 'Enter')
    await expect(page.getByRole('heading', { name: 'Wah' })).toBeVisible()
    await shot('lane')
    await press(page, 'Escape')

    await page.getByRole('tab', { name: 'MIDI' }).click()
    await button(page, 'Monitor').click()
    await expect(page.getByText(/CC 51 = \d+ · VCF cutoff: \d+/).first()).toBeVisible()
    await shot('monitor')
    await page.evaluate(() => knobloop.request({ type: 'saveSet' }))
    const set = JSON.parse(readFileSync(saved, 'utf8'))
    expect(set.midi.outputs[0].device.name).toBe('Acme Mono 1')
    expect(JSON.stringify(set.slots)).toContain('"name":"Wah"')
  } finally {
    await running.close()
    await synth.close()
  }
})
