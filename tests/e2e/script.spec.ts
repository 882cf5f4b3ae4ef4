import { expect, test, type Page } from '@playwright/test'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { answerDialogs, clickMenu, launchApp, type RunningApp } from '../support/app'
import { startMidiPeer, type MidiPeer } from '../support/midi-peer'
import { button, press, resizeWindow } from '../support/window'

const SOURCE = `const ROOT = 60

function pulse() {
  print(now(), ROOT)
  midi.note(ROOT, 100, 0.05)
  schedule(pulse, nextbeat(1))
}
pulse()

temposet(300)`

let folder: string
let peer: MidiPeer
let running: RunningApp
let page: Page

const editor = () => page.getByRole('textbox', { name: 'Script' })
const log = () => page.getByRole('log', { name: 'Console' })
const pitches = () => peer.received.flatMap(({ bytes }) => (bytes[0] === 0x90 ? [bytes[1]] : []))
const hear = (pitch: number, count: number) =>
  expect.poll(() => pitches().filter((heard) => heard === pitch).length).toBeGreaterThanOrEqual(count)

async function retypeFirstLine(text: string) {
  await editor().focus()
  await press(page, 'Control+Home', 'Shift+End')
  await page.keyboard.insertText(text)
}

test.describe.configure({ mode: 'serial' })

test.beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'knobloop-script-'))
  writeFileSync(join(folder, 'pulse.js'), SOURCE)
  peer = await startMidiPeer()
  running = await launchApp({ args: [join(folder, 'pulse.js')] })
  page = running.page
  await resizeWindow(running, 1024, 680)
  await page.getByRole('tab', { name: 'MIDI' }).click()
  const output = page.getByRole('combobox', { name: 'Main output' })
  await output.selectOption({ label: await output.getByRole('option', { name: peer.name }).innerText() })
  await page.getByRole('tab', { name: 'Script' }).click()
})

test.afterAll(async () => {
  await running.close()
  await peer.close()
  rmSync(folder, { recursive: true })
})

test('a script is edited while it plays, and never misses or doubles a beat', async () => {
  await expect(editor()).toContainText('function pulse')
  await button(page, 'Run all').click()
  await hear(60, 2)

  await retypeFirstLine('const ROOT = 62')
  await press(page, 'Control+Enter')
  await hear(62, 2)

  await retypeFirstLine('const ROOT = = 63')
  await press(page, 'Control+Shift+Enter')
  await expect(log()).toContainText('Error, line 1')
  await expect(page.locator('.cm-lintRange-error').first()).toContainText('const')
  await hear(62, pitches().filter((pitch) => pitch === 62).length + 2)

  await retypeFirstLine('const ROOT = 64')
  await press(page, 'Control+Shift+Enter')
  await expect(page.locator('.cm-lintRange-error')).toHaveCount(0)
  await hear(64, 2)
  await expect(page.getByLabel(/^Script lane/).first()).toBeVisible()
  // Far from a beat, since stopping drops a note that has been printed but still waits for its time.
  await page.evaluate(() => window.knobloop.command({ type: 'transport.tempo', bpm: 1 }))
  await page.waitForTimeout(200)
  await button(page, 'Stop the script').click()
  await expect(page.getByText('Not running')).toBeVisible()

  // The second run printed once in mid-beat, and played no note there.
  const printed = [...(await log().innerText()).matchAll(/^(\d+) (6\d)$/gm)]
  expect(printed.map(([, beat]) => Number(beat))).toEqual(printed.map((_, index) => index))
  await expect.poll(pitches).toEqual(printed.map(([, , pitch]) => Number(pitch)))
  await expect.poll(() => peer.received.filter(({ bytes }) => bytes[0] === 0x80)).toHaveLength(printed.length)
})

test('the editor completes and explains the API, and a save has the last key typed', async () => {
  await button(page, 'Fill the window').click()
  expect((await editor().boundingBox())!.height).toBeGreaterThan(400)
  await editor().getByText('nextbeat').hover()
  await expect(page.getByRole('tooltip')).toContainText('nextbeat(n?)')

  await editor().focus()
  await press(page, 'Control+End', 'Enter')
  await page.keyboard.type('clock.sy')
  await expect(page.getByRole('option', { name: /^sync/ })).toBeVisible()
  await page.getByRole('option', { name: /^sync/ }).click()
  const path = join(folder, 'saved.knobloop')
  await answerDialogs(running.app, { save: path, button: /don.t save|discard/i })
  await page.keyboard.type('(4)')
  await clickMenu(running.app, 'save-as')
  await expect(() => expect(readFileSync(path, 'utf8')).toContain('temposet(300)\\nclock.sync(4)')).toPass()
  await button(page, 'Fill the window').click()
})

test('an example opens in the editor, and its keys and encoders work, from a controller too', async () => {
  await clickMenu(running.app, 'example-6-encoder-recorder')
  await expect(editor()).toContainText('Encoder recorder')
  await button(page, 'Run all').click()
  await expect(log()).toHaveText(/^Press key 1/)

  await button(page, /^K1/).click()
  await expect(log()).toContainText('recording')
  await page.getByRole('spinbutton', { name: /^E1/ }).focus()
  await press(page, 'ArrowUp', 'PageUp', 'ArrowDown')

  await button(page, 'Learn').click()
  await button(page, /^K1/).click()
  await expect(button(page, /^K1/)).toHaveAttribute('data-learn', 'waiting')
  await peer.send([0x90, 36, 127], [0x80, 36, 0])
  await expect(button(page, /^K1/)).toHaveAttribute('data-learn', 'mapped')
  await peer.send([0x90, 36, 127], [0x80, 36, 0])
  await expect(log()).toContainText('playing')
  await button(page, 'Learn').click()

  await button(page, 'Run all').click()
  await expect(log()).toContainText('Loaded 3 moves')
})
