// Runs: foreground
import { expect, test, type Page } from '@playwright/test'
import { existsSync, readFileSync } from 'node:fs'
import { readDocument } from '../../src/core/formats/open'
import { asPlayableSet } from '../../src/core/formats/playable'
import type { ControlLane } from '../../src/core/model/pattern/pattern'
import { answerDialogs, clickMenu, launchApp, type RunningApp } from '../support/app'
import { readWav, slice, spectralCentroid } from '../support/audio-analysis'
import { leftHeld } from '../support/live-sets'
import { startMidiPeer, type MidiPeer } from '../support/midi-peer'
import { button, laneRow, press, slotRow, valueOf } from '../support/window'

test.skip(process.platform === 'win32', 'Windows has no virtual MIDI ports')

/** Up and down again, so that no envelope of the instrument's own could pass for it. */
const SWEEP = Array.from({ length: 41 }, (_, step) => 120 - Math.abs(step - 20) * 4 - (step > 20 ? 1 : 0))
const PHRASE = [
  { time: 0, bytes: [0x90, 57, 80] },
  { time: 0.1, bytes: [0x80, 57, 64] },
  { time: 0.2, bytes: [0x90, 45, 100] },
  ...SWEEP.map((value, step) => ({ time: 0.3 + step * 0.04, bytes: [0xb0, 74, value] })),
  { time: 2.1, bytes: [0x90, 45, 0] },
]

let peer: MidiPeer
let running: RunningApp | undefined
test.beforeEach(async () => (peer = await startMidiPeer()))
test.afterEach(() => Promise.all([running?.close(), peer.close()]))

const level = (page: Page) => valueOf(page.getByRole('meter', { name: 'Left level' }))
const lanes = (page: Page) => page.getByRole('group', { name: /^Lane / })

async function expectLanes(page: Page) {
  await expect(laneRow(page, 'Notes, ch 1')).toContainText('2 notes')
  await expect(lanes(page)).toHaveText([/Notes/, /CC 74/])
}

test('record a knob, hear it loop, save it and export it', async () => {
  const [setFile, wavFile, userDataDir] = ['Sweep.knobloop', 'Sweep.wav', 'user'].map((name) =>
    test.info().outputPath(name),
  ) as [string, string, string]
  running = await launchApp({ userDataDir })
  let { app, page } = running
  const sent = PHRASE.map(({ bytes }) => bytes)
  const received = () => peer.received.map(({ bytes }) => bytes)

  await test.step('the demo sounds at once', async () => {
    await expect.poll(() => level(page)).toBeGreaterThan(-40)
    await clickMenu(app, 'new')
    await expect(page.getByText('Nothing in this slot yet')).toBeVisible()
    await expect.poll(() => level(page)).toBe(-60)
  })

  await test.step('record from the controller, with the slot sent back to it', async () => {
    await button(page, /^To: /).click()
    await button(page, 'MIDI port').click()
    await page.getByRole('combobox', { name: 'Port', exact: true }).selectOption({ label: peer.name })
    await press(page, 'Escape')
    await button(page, 'Record in slot 1').click()
    await expect(slotRow(page, 1)).toContainText('Armed')
    await peer.play(PHRASE)
    await expect.poll(received).toEqual(sent)
    await expectLanes(page)
    await expect(slotRow(page, 1)).toContainText('Recording')
  })

  await test.step('the same bytes come back for three passes', async () => {
    peer.received.length = 0
    await press(page, 'r')
    await expect.poll(() => received().length, { timeout: 60_000 }).toBeGreaterThan(sent.length * 3)
    expect(received().slice(0, sent.length * 3)).toEqual([...sent, ...sent, ...sent])
  })

  await test.step('the worklet plays it on the bass', async () => {
    expect(await level(page)).toBe(-60)
    await button(page, /^To: /).click()
    await page.getByRole('region', { name: 'Selected slot' }).getByRole('button', { name: 'Bass' }).click()
    await press(page, 'Escape')
    await expect.poll(() => level(page), { intervals: [100] }).toBeGreaterThan(-40)
    await expect.poll(() => leftHeld(peer.received)).toEqual([])
  })

  await test.step('save, restart and open', async () => {
    await answerDialogs(app, { save: setFile })
    await clickMenu(app, 'save')
    await expect.poll(() => existsSync(setFile)).toBe(true)
    await running!.close()
    ;({ app, page } = running = await launchApp({ userDataDir }))
    await expectLanes(page)
    await clickMenu(app, 'new')
    await expect(lanes(page)).toHaveCount(0)
    await answerDialogs(app, { open: setFile, save: wavFile })
    await clickMenu(app, 'open')
    await expectLanes(page)
  })

  await test.step('the exported sound brightens and darkens with the sweep', async () => {
    await clickMenu(app, 'export')
    await page.getByRole('dialog', { name: 'Export' }).getByRole('button', { name: 'Export WAV…' }).click()
    await expect.poll(() => existsSync(wavFile), { timeout: 60_000 }).toBe(true)

    const { pattern } = asPlayableSet(readDocument(readFileSync(setFile), setFile)).slots[0]!
    const { times, values } = pattern!.lanes.find((lane) => lane.kind === 'control') as ControlLane
    expect([...values]).toEqual(SWEEP)
    const { channels, sampleRate } = readWav(readFileSync(wavFile))
    const brightness = [5, 12, 20, 28, 35].map((step) =>
      spectralCentroid(slice(channels[0]!, sampleRate, times[step]!, times[step]! + 0.09), sampleRate),
    )
    const changes = brightness.slice(1).map((value, index) => Math.sign(value - brightness[index]!))
    expect(changes, `${brightness}`).toEqual([1, 1, -1, -1])
    expect(brightness[2]! / Math.max(brightness[0]!, brightness[4]!)).toBeGreaterThan(1.5)
  })
})
