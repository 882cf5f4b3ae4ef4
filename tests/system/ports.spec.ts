import { AxeBuilder } from '@axe-core/playwright'
import { expect, test } from '@playwright/test'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { KnobloopApi } from '../../src/preload/api'
import { LIST } from '../hardware/list'
import { answerDialogs, launchApp } from '../support/app'
import { hex } from '../support/engine'
import { startMidiPeer } from '../support/midi-peer'
import { button, laneRow, press, resizeWindow, slider } from '../support/window'

declare const knobloop: KnobloopApi

test('a knob, its lane and a mapping keep their port, and say so', async () => {
  const [synth, drums] = [await startMidiPeer('Mono'), await startMidiPeer('Beats')]
  const running = await launchApp()
  const { app, page, userDataDir } = running
  const shot = (name: string) => page.screenshot({ path: test.info().outputPath(`${name}.png`) })
  const command = (command) => page.evaluate((command) => knobloop.command(command), command)
  const heard = (peer: typeof synth) => peer.received.map(({ bytes }) => hex(bytes))
  const tab = (name: string) => page.getByRole('tab', { name }).click()
  try {
    await resizeWindow(running, 1280, 800)
    await page.evaluate(() => knobloop.request({ type: 'newSet' }))
    const list = join(userDataDir, 'list.csv')
    writeFileSync(list, LIST)
    await answerDialogs(app, { open: list })
    await tab('MIDI')
    const portOf = async (name: string) => {
      const label = await button(page, new RegExp(`^Names for .*${name}`)).getAttribute('aria-label')
      return label!.replace(/^Names for |: open a list.*/g, '')
    }
    const [mono, beats] = [await portOf('Mono'), await portOf('Beats')]
    await button(page, /^Names for .*Mono/).click()
    await expect(button(page, /Names of .*Acme Mono 1/)).toBeVisible()
    const playTo = (port: string, midiChannel: number) =>
      command({ type: 'slot.update', settings: { destination: { kind: 'port', port, midiChannel } } })
    await playTo(mono, 2)
    await tab('Knobs')

    await test.step('the knob follows a controller on another channel', async () => {
      drums.send([0xb2, 74, 99])
      await expect(slider(page, 'CC 74, ch 2 Brightness')).toHaveAttribute('aria-valuenow', '99')
    })

    await test.step('choosing a control, or ticking Pinned, keeps the port', async () => {
      await page.getByTitle('Choose what knob 1 turns').click()
      await page.getByRole('searchbox').fill('detune')
      await press(page, 'Enter')
      await expect(page.getByLabel('To port')).toHaveValue(mono)
      await shot('picker')
      expect((await new AxeBuilder({ page }).setLegacyMode().analyze()).violations).toEqual([])
      await press(page, 'Escape')
      await page.getByTitle('Choose what knob 2 turns').click()
      await page.getByLabel('Pinned').check()
      await press(page, 'Escape')
      await playTo(beats, 10)
      await expect(slider(page, `CC 71, ch 2 Resonance, to ${mono}`)).toBeVisible()
    })

    const title = `Oscillator detune, ch 2 CC 42, to ${mono}`
    await command({ type: 'slot.record' })
    await slider(page, title).press('End')
    await expect.poll(() => heard(synth)).toContain('B1 2A 7F')
    await slider(page, title).press('Home')
    await command({ type: 'slot.record' })
    await expect(laneRow(page, title)).toContainText(mono)
    await shot('lane')
    await command({ type: 'transport.stop' })

    await test.step('a mapping can be sent to another port', async () => {
      const source = { kind: 'cc', number: 16, encoding: 'highByteFirst' }
      await command({
        type: 'midi.setMapping',
        index: 0,
        mapping: { source, target: { kind: 'knob', number: 3 } },
      })
      await tab('MIDI')
      await button(page, 'Mappings').click()
      await button(page, /^Edit/).last().click()
      const dialog = page.getByRole('dialog')
      await dialog.getByLabel('Action or parameter').selectOption({ label: `Send ch 10 CC 74 to ${beats}` })
      await dialog.getByLabel('To port').selectOption(mono)
      await dialog.getByRole('searchbox').fill('wave')
      await press(page, 'Enter')
      await expect(dialog.getByLabel('Counts to')).toBeInViewport()
      await shot('mapping')
      for (const number of [16, 48]) drums.send([0xb0, number, 127])
      await expect.poll(() => heard(synth)).toContain('B9 28 7F')
    })
    expect(heard(drums)).toEqual([])
  } finally {
    await running.close()
    await synth.close()
    await drums.close()
  }
})
