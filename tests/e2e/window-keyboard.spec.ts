// Runs: foreground
import { expect, test, type Page } from '@playwright/test'
import { launchApp, type RunningApp } from '../support/app'
import { startMidiPeer, type MidiPeer } from '../support/midi-peer'
import { button, lane, laneRow, press, slider, slotRow, valueOf } from '../support/window'

test.describe.configure({ mode: 'serial' })
let running: RunningApp
let page: Page
let peer: MidiPeer

const HAS_PORTS = process.platform !== 'win32'
const needsPeer = () => test.skip(!HAS_PORTS, 'Windows has no virtual MIDI ports')

test.beforeAll(async () => {
  if (HAS_PORTS) peer = await startMidiPeer()
  running = await launchApp()
  page = running.page
  await expect(slotRow(page, 1)).toContainText('Playing')
  await press(page, 'Space', '7')
  await expect(button(page, 'Pump')).toBeVisible()
  await press(page, 'ArrowDown')
  await expect(page.getByText('Nothing in this slot yet')).toBeVisible()
})
test.afterAll(() => Promise.all([running.close(), peer?.close()]))

async function activate(name: string | RegExp) {
  await button(page, name).focus()
  await press(page, 'Enter')
}

test('a knob answers the arrows, the wheel, typed values and reset', async () => {
  const cutoff = slider(page, 'Bass Cutoff')
  await cutoff.focus()
  await press(page, 'Enter')
  await page.keyboard.type('1.2k\n')
  await expect(cutoff).toHaveAttribute('aria-valuetext', '1.20 kHz')
  await expect(cutoff).toBeFocused()
  await press(page, 'Shift+ArrowUp')
  await expect(cutoff).toHaveAttribute('aria-valuetext', '1.21 kHz')
  await press(page, 'End')
  await expect(cutoff).toHaveAttribute('aria-valuenow', (await cutoff.getAttribute('aria-valuemax'))!)
  await cutoff.hover()
  await page.mouse.wheel(0, 400)
  await expect.poll(() => valueOf(cutoff)).toBeLessThan(12_000)
  await press(page, 'Delete')
  await expect.poll(() => valueOf(cutoff)).toBeLessThan(2000)

  await press(page, 'Enter')
  await page.keyboard.type('roar\n')
  await expect(
    page.getByRole('alert').filter({ hasText: '“roar” is not a value for Bass Cutoff' }),
  ).toBeVisible()
  await expect(slotRow(page, 8)).toContainText('Empty')
})

test('a trackpad moves the tempo by distance, and Alt in a chord is kept from the menu bar', async () => {
  const tempo = page.getByRole('spinbutton', { name: 'Tempo' })
  const before = await valueOf(tempo)
  for (const deltaY of [-4, 4]) {
    await tempo.evaluate((element, deltaY) => {
      for (let count = 0; count < 20; count++) element.dispatchEvent(new WheelEvent('wheel', { deltaY }))
    }, deltaY)
    await expect.poll(() => valueOf(tempo)).toBe(deltaY < 0 ? before + 2 : before)
  }

  // Electron focuses the menu bar if the page leaves Alt's release alone.
  const isReleaseTaken = (...keys: string[]) =>
    page.evaluate((keys) => {
      const send = (type, key) =>
        document.body.dispatchEvent(new KeyboardEvent(type, { key, bubbles: true, cancelable: true }))
      for (const key of keys) send('keydown', key)
      return !send('keyup', 'Alt')
    }, keys)
  expect([await isReleaseTaken('Alt', '1'), await isReleaseTaken('Alt')]).toEqual([true, false])
})

test('the piano plays to a real port, and no note sticks on an octave change or a blur', async () => {
  needsPeer()
  await activate(/^To:/)
  await activate('MIDI port')
  const port = page.getByRole('combobox', { name: 'Port' })
  await port.selectOption({ label: (await port.getByRole('option', { name: peer.name }).textContent())! })
  await expect(button(page, new RegExp(`^To:.*${peer.name}`))).toBeVisible()
  await press(page, 'Escape')
  const keys = () =>
    peer.received
      .filter(({ bytes }) => bytes[0]! < 0xa0)
      .map(({ bytes: [status, pitch, velocity] }) => `${pitch} ${status! >= 0x90 && velocity ? 'on' : 'off'}`)

  await page.keyboard.down('a')
  await press(page, 'x')
  await page.keyboard.up('a')
  await page.keyboard.down('w')
  await page.evaluate(() => window.dispatchEvent(new Event('blur')))
  await expect.poll(keys).toEqual(['60 on', '60 off', '73 on', '73 off'])
  await page.keyboard.up('w')
})

test('Learn mode ties a controller to a button without pressing it', async () => {
  needsPeer()
  await press(page, 'l')
  await activate('Click')
  await expect(page.getByRole('region', { name: 'Learn mode' })).toContainText('Metronome')
  const click = page.getByTitle('Metronome (N)')
  await peer.send([0x90, 36, 127], [0x80, 36, 0])
  await expect(click).toHaveAttribute('data-learn-label', 'Note C2')
  await expect(click).toHaveAttribute('aria-pressed', 'false')
  await press(page, 'Escape')
  await peer.send([0x90, 36, 127], [0x80, 36, 0])
  await expect(click).toHaveAttribute('aria-pressed', 'true')
})

test('notes are edited from the keyboard', async () => {
  await activate('Add lane')
  await activate('Add a lane of notes')
  const roll = lane(page, 'Notes, ch 1')
  const said = roll.locator('[aria-live]')
  await button(page, 'Enlarge Notes, ch 1').focus()
  await press(page, 'Tab', 'Enter')
  await expect(laneRow(page, 'Notes, ch 1')).toContainText('1 note')
  await expect(said).toHaveText('1.1 · F♯4 · velocity 100 · 0.25 beats')

  await press(
    page,
    'Shift+ArrowUp',
    'Shift+ArrowRight',
    'Shift+ArrowRight',
    'Alt+ArrowRight',
    'Alt+ArrowDown',
  )
  await expect(async () => {
    await press(page, 'Escape', 'Control+ArrowRight')
    await expect(said).toHaveText('1.1.3 · G4 · velocity 92 · 0.5 beats', { timeout: 500 })
  }).toPass()
  await press(page, 'Delete')
  await expect(laneRow(page, 'Notes, ch 1')).toContainText('0 notes')
})

test('a curve, its options and the loop window are edited from the keyboard', async () => {
  await activate('Add lane')
  await page.getByRole('combobox', { name: 'Control' }).selectOption('MIDI CC')
  await activate('Add a curve')
  const said = lane(page, 'CC 74').locator('[aria-live]')
  await button(page, /^Enlarge CC 74/).focus()
  await press(page, 'Tab', 'ArrowRight', 'ArrowUp', 'ArrowUp', 'Shift+ArrowRight')
  await expect(said).toHaveText('1.1.3 · 76')
  await press(page, 'ArrowRight')
  await expect(said).toHaveText('1.1.4 · 64')

  await activate(/^Options of CC 74/)
  await slider(page, 'Offset').press('End')
  await page.getByRole('spinbutton', { name: 'Number' }).fill('71')
  await press(page, 'Enter')
  await activate('Send the lane there')
  await button(page, /^Enlarge CC 71/).focus()
  await press(page, 'Tab')
  await expect(lane(page, 'CC 71').locator('[aria-live]')).toHaveText('1.1 · 127')

  await slider(page, 'Loop end').press('ArrowLeft')
  await expect(slotRow(page, 8)).toContainText('3.75 beats')
})

test('a lane’s mute is learned from its header', async () => {
  needsPeer()
  const mute = button(page, /^Mute CC 71/)
  await press(page, 'l')
  await mute.click()
  await expect(page.getByRole('region', { name: 'Learn mode' })).toContainText(
    'Slot 8 · Mute lane CC 71, ch 1',
  )
  await peer.send([0x90, 37, 127], [0x80, 37, 0])
  await expect(mute).toHaveAttribute('data-learn', 'mapped')
  await press(page, 'l')
  await peer.send([0x90, 37, 127], [0x80, 37, 0])
  await expect(mute).toHaveAttribute('aria-pressed', 'true')
  await mute.click()
  await expect(mute).toHaveAttribute('aria-pressed', 'false')
})

test('slots and scenes are worked by keys', async () => {
  await press(page, '.', '\\', 'q', 'm')
  await expect(button(page, 'Speed 2×')).toBeVisible()
  await expect(page.getByRole('combobox', { name: 'Direction' })).toHaveValue('reverse')
  await expect(button(page, 'Quantise 1/16')).toBeVisible()
  await expect(button(page, 'Mute Slot 8')).toHaveAttribute('aria-pressed', 'true')
  await press(page, 'Alt+ArrowDown')
  await expect(slotRow(page, 9)).toContainText('3.75 beats')
  await press(page, 'Control+d', 'Shift+N')
  await expect(page.getByRole('listitem').filter({ hasText: '3.75 beats' })).toHaveCount(2)
  await expect(button(page, 'Scene D')).toBeVisible()
  await press(page, 'Shift+Delete')
  await expect(page.getByRole('listitem').filter({ hasText: '3.75 beats' })).toHaveCount(1)
})
