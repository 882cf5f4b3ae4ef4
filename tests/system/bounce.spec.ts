// Real Electron beside FluidSynth, which stands in for a hardware synthesiser on an audio interface.
// Needs: fluidsynth, timgm6mb-soundfont, pulseaudio, pulseaudio-utils
// Rig: scripts/rigs/with-synth
import { expect, test, type Page } from '@playwright/test'
import { execFileSync, spawn } from 'node:child_process'
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Command } from '../../src/core/model/contract/commands'
import type { NoteLane } from '../../src/core/model/pattern/pattern'
import type { KnobSet } from '../../src/core/model/set/set'
import type { KnobloopApi } from '../../src/preload/api'
import { answerDialogs, launchApp, type RunningApp } from '../support/app'
import { decibels, peak, readWav, slice } from '../support/audio-analysis'
import { startMidiPeer, type MidiPeer } from '../support/midi-peer'
import { button, resizeWindow, slotRow } from '../support/window'

declare const knobloop: KnobloopApi

const RATE = 48000
const GAP = 0.5
/** CC 7 at each note. FluidSynth's level goes with its square. */
const VOLUMES = [127, 110, 90, 64, 50, 64, 90, 127]
const WOOD_BLOCK = [0xc0, 115]

const pactl = (...args: string[]) => execFileSync('pactl', args, { encoding: 'utf8' }).trim()
const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1]!
const milliseconds = (values: number[]) => values.map((value) => (1000 * value).toFixed(1)).join(' ')
const send = (page: Page, command: Command) => page.evaluate((sent) => knobloop.command(sent), command)
const notice = (page: Page, text: RegExp) => page.getByText(text).first()
const strike = (time: number) => [
  { time, bytes: [0x90, 72, 120] },
  { time: time + 0.08, bytes: [0x80, 72, 0] },
]

function snapshot(page: Page) {
  return page.evaluate(
    () =>
      new Promise<{ set: KnobSet; outputs: readonly string[]; inputs: readonly string[] }>((resolve) => {
        const stop = knobloop.connect((message) => {
          if (message.type !== 'snapshot') return
          resolve({ set: message.set, ...message.live.midi.ports })
          stop()
        })
      }),
  )
}

/** The times at which a sound begins after a quiet stretch. */
function onsets(samples: Float32Array, sampleRate: number) {
  const threshold = 0.02 * peak(samples)
  const times: number[] = []
  let lastLoud = -Infinity
  samples.forEach((sample, frame) => {
    if (Math.abs(sample) < threshold) return
    if (frame - lastLoud > 0.1 * sampleRate) times.push(frame / sampleRate)
    lastLoud = frame
  })
  return times
}

/** The left and right of a device of the sound server, for as long as `during` takes. */
async function listen(device: string, during: () => Promise<unknown>) {
  const format = ['--format=float32le', `--rate=${RATE}`, '--channels=2', '--latency-msec=50']
  const recorder = spawn('parec', ['--device', device, ...format])
  const chunks: Buffer[] = []
  recorder.stdout.on('data', (chunk) => chunks.push(chunk))
  await expect.poll(() => chunks.length).toBeGreaterThan(3)
  await during().finally(() => recorder.kill())
  const bytes = Buffer.concat(chunks)
  const side = (offset: number) =>
    Float32Array.from({ length: bytes.length >> 3 }, (_, frame) => bytes.readFloatLE(8 * frame + offset))
  return { left: side(0), right: side(4) }
}

/** The median error of the synthesiser's own onsets, for evenly spaced notes that never pass through Knobloop. */
async function rigJitter() {
  const player = await startMidiPeer('Metronome')
  await player.sendTo('synth')
  await player.send(WOOD_BLOCK)
  const notes = Array.from({ length: 12 }, (_, index) => strike(0.3 + index * GAP)).flat()
  const { left } = await listen('Line_in', () => player.play(notes).then(() => sleep(600)))
  await player.close()
  const delays = onsets(left, RATE).map((time, index) => time - index * GAP)
  expect(delays).toHaveLength(12)
  return median(delays.map((delay) => Math.abs(delay - median(delays))))
}

test.describe.configure({ mode: 'serial' })

let running: RunningApp
let controller: MidiPeer
let folder: string
let synth: string
let allowed: number
let take: { times: number[]; length: number }

async function openBounce(path: string) {
  await answerDialogs(running.app, { save: path })
  await running.page
    .getByRole('button', { name: /^Export/ })
    .first()
    .click()
  const dialog = running.page.getByRole('dialog', { name: 'Export' })
  await expect(dialog.getByText(/Slot 1 plays to the MIDI port/)).toBeVisible()
  return dialog
}

test.beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'knobloop-bounce-'))
  const jitter = await rigJitter()
  // The rig's error is in the measurement, and again in the bounce.
  allowed = Math.max(0.01, 2 * jitter)
  console.log(`The rig's own median error: ${milliseconds([jitter])} ms`)
  controller = await startMidiPeer()
  running = await launchApp()
  await resizeWindow(running, 1280, 800)
})

test.afterAll(async () => {
  await running?.close()
  await controller?.close()
  rmSync(folder, { recursive: true, force: true })
})

test('notes and a CC 7 gesture are recorded to the synthesiser, measured and bounced', async () => {
  const { page } = running
  await page.evaluate(() => knobloop.request({ type: 'newSet' }))
  await expect.poll(async () => (await snapshot(page)).inputs.join()).toContain(controller.name)
  synth = (await snapshot(page)).outputs.find((name) => name.includes('synth'))!
  const destination = { kind: 'port', port: synth, midiChannel: 1 } as const
  await send(page, { type: 'slot.update', slot: 1, settings: { destination, sync: 0 } })

  await test.step('record', async () => {
    await send(page, { type: 'slot.record', slot: 1 })
    const volumes = VOLUMES.map((volume, index) => ({ time: index * GAP, bytes: [0xb0, 7, volume] }))
    const notes = VOLUMES.flatMap((_, index) => strike((index + 0.3) * GAP))
    await controller.play([...volumes, ...notes].sort((a, b) => a.time - b.time))
    await sleep(300)
    await send(page, { type: 'slot.record', slot: 1 })
    await expect(slotRow(page, 1)).toContainText(/playing/i)
    const pattern = (await snapshot(page)).set.slots[0]!.pattern!
    const lane = pattern.lanes.find(({ kind }) => kind === 'notes') as NoteLane
    take = { times: Object.values(lane.times), length: pattern.length }
    expect(take.times).toHaveLength(VOLUMES.length)
  })

  await test.step('choose the input, and measure', async () => {
    await page.getByRole('tab', { name: 'Sound' }).click()
    await button(page, 'Input').click()
    await page.getByLabel('Audio input', { exact: true }).selectOption({ label: 'Line_in' })
    await expect(page.getByLabel('Monitor', { exact: true })).not.toBeChecked()
    await expect(page.getByRole('meter', { name: 'Level at the input' })).toHaveAttribute(
      'aria-valuetext',
      /dB/,
    )
    await button(page, `Measure ${synth}`).click()
    await expect(notice(page, /comes back in|Measuring failed/)).toContainText('comes back in', {
      timeout: 40_000,
    })
    console.log(
      await notice(page, /comes back in/).textContent(),
      (await snapshot(page)).set.midi.outputs[0]?.roundTrip,
    )
    await page.screenshot({ path: test.info().outputPath('input.png') })
  })

  const path = join(folder, 'bounce.wav')
  await test.step('bounce', async () => {
    const dialog = await openBounce(path)
    await dialog.getByLabel('Tail').selectOption('cut')
    await page.screenshot({ path: test.info().outputPath('export.png') })
    await dialog.getByRole('button', { name: 'Bounce to WAV…' }).click()
    await expect(notice(page, /Exported|bounce failed/)).toContainText('Exported', { timeout: 60_000 })
  })

  const { channels, frames, sampleRate } = readWav(readFileSync(path))
  expect(frames).toBe(Math.round(take.length * sampleRate))
  const heard = onsets(channels[0]!, sampleRate)
  expect(heard).toHaveLength(take.times.length)
  const errors = heard.map((time, index) => time - take.times[index]!)
  console.log(`Errors of the onsets: ${milliseconds(errors)} ms`)
  expect(median(errors.map(Math.abs))).toBeLessThan(allowed)
  const levels = heard.map((time) => peak(slice(channels[0]!, sampleRate, time, time + 0.1)))
  for (const [index, volume] of VOLUMES.entries())
    expect(Math.abs(decibels(levels[index]! / levels[0]!) - 2 * decibels(volume / 127))).toBeLessThan(1.5)
  expect(readdirSync(folder)).toEqual(['bounce.wav'])
})

test('monitored hardware is heard through its strip, beside the built-in sound', async () => {
  const { page } = running
  await send(page, { type: 'slot.duplicate', slot: 1, to: 2 })
  const destination = { kind: 'instrument', instrument: 'drums' } as const
  await send(page, { type: 'slot.update', slot: 2, settings: { destination } })
  const values = { 'drums.pan': -100, 'drums.reverb': 0, 'drums.decay': 25, 'input.pan': 100 }
  await send(page, { type: 'channels.set', values })
  await page.getByLabel('Monitor', { exact: true }).check()
  for (const slot of [1, 2]) await send(page, { type: 'slot.play', slot })
  await send(page, { type: 'transport.stop' })
  await sleep(500)
  const { left, right } = await listen('Speakers.monitor', async () => {
    await send(page, { type: 'transport.play' })
    await sleep(1000 * take.length)
    await send(page, { type: 'transport.stop' })
  })
  const [builtIn, hardware] = [onsets(left, RATE), onsets(right, RATE)]
  expect(Math.min(builtIn.length, hardware.length)).toBeGreaterThanOrEqual(VOLUMES.length - 2)
  const { offsetMs, roundTrip } = (await snapshot(page)).set.midi.outputs[0]!
  await button(page, 'Output').click()
  const figures = await page
    .getByRole('tabpanel')
    .getByText(/ms live, \d+ ms for loops/)
    .textContent()
  const [live, loops] = figures!.match(/\d+/g)!.map(Number)
  expect(Math.abs(loops! - live! - Math.max(10, offsetMs + roundTrip!.monitoredMs))).toBeLessThan(2)
  // Only printed: on a busy computer Chromium's own queue for the input lengthens, by tens of milliseconds.
  const gaps = builtIn.map((time) => hardware.map((other) => other - time).sort((a, b) => a * a - b * b)[0]!)
  console.log(`Hardware after the built-in sound: ${milliseconds(gaps)} ms`)
})

test('a silent input, a lost one and a cancel each leave the older file whole', async () => {
  const { page } = running
  const path = join(folder, 'bounce.wav')
  writeFileSync(path, 'older')
  pactl('load-module', 'module-null-sink', 'sink_name=Nothing', 'norewinds=1')
  const settings = [
    'master=Nothing.monitor',
    'source_name=Spare',
    'source_properties=device.description=Spare',
  ]
  const spare = pactl('load-module', 'module-remap-source', ...settings)

  async function start() {
    const dialog = await openBounce(path)
    await dialog.getByLabel('Audio input', { exact: true }).selectOption({ label: 'Spare' })
    await dialog.getByRole('button', { name: 'Bounce to WAV…' }).click()
    await expect(dialog.getByRole('progressbar')).not.toHaveAttribute('value', '0')
    return dialog
  }
  await (await start()).getByRole('button', { name: 'Cancel export' }).click()
  await expect(notice(page, /was cancelled/)).toBeVisible()
  await start()
  await expect(notice(page, /bounce failed.*was silent/)).toBeVisible()
  await start()
  pactl('unload-module', spare)
  await expect(notice(page, /bounce failed.*was lost/)).toBeVisible()
  await expect(notice(page, /“Spare” was unplugged/)).toBeVisible()

  expect(readFileSync(path, 'utf8')).toBe('older')
  expect(readdirSync(folder)).toEqual(['bounce.wav'])
})
