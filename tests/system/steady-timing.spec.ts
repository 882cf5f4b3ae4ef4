import { expect, test } from '@playwright/test'
import { writeFileSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { writeSet } from '../../src/core/formats/native/set-file'
import { clickMenu, launchApp, type RunningApp } from '../support/app'
import { loopingSet, noteOns, pulse, toPort } from '../support/live-sets'
import { startMidiPeer, type MidiPeer } from '../support/midi-peer'
import { slotRow } from '../support/window'

test.skip(process.platform === 'win32', 'Windows has no virtual MIDI ports')

const SPACING = 0.125
const TROUBLE_MS = 1500
const CLOSED_HAT = 42

let peer: MidiPeer
let running: RunningApp
test.afterEach(() => Promise.all([running?.close(), peer?.close()]))

/** Runs in the page before the app does. `heard()` gives the last 32,768 frames that went to the speakers. */
function tapSpeakers() {
  const { connect } = AudioNode.prototype
  AudioNode.prototype.connect = function (this: AudioNode, target: AudioNode) {
    if (target instanceof AudioDestinationNode) {
      const analyser = new AnalyserNode(this.context, { fftSize: 32768 })
      Reflect.apply(connect, this, [analyser])
      const heard = () => {
        const samples = new Float32Array(analyser.fftSize)
        analyser.getFloatTimeDomainData(samples)
        return { samples: [...samples], sampleRate: analyser.context.sampleRate }
      }
      Object.assign(window, { heard })
    }
    return Reflect.apply(connect, this, [target])
  } as never
}

/** Keeps the page's thread busy for a while, and returns the times of the hits that sounded at the end of it. */
async function hitsAfterBlocking(ms: number) {
  const { samples, sampleRate } = await running.page.evaluate((ms) => {
    for (const end = Date.now() + ms; Date.now() < end;) continue
    const { heard } = window as { heard?: () => { samples: number[]; sampleRate: number } }
    return heard?.() ?? { samples: [], sampleRate: 1 }
  }, ms)
  const threshold = samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0.001) / 3
  const hits: number[] = []
  let lastLoud = 0
  samples.forEach((sample, frame) => {
    if (Math.abs(sample) < threshold) return
    if (frame - lastLoud > sampleRate * 0.03) hits.push(frame / sampleRate)
    lastLoud = frame
  })
  return hits
}

/** A busy test machine may move any one event. A stalled or throttled thread would bunch most of them. */
function isSteady(times: number[], atLeast: number) {
  const gaps = times.slice(1).map((time, index) => time - times[index]!)
  const even = gaps.filter((gap) => Math.abs(gap - SPACING) < 0.02)
  return times.length >= atLeast && even.length > gaps.length / 2 && Math.max(...gaps) < 0.6
}

test('MIDI and sound keep their spacing while the window is busy, minimised or hidden', async () => {
  peer = await startMidiPeer()
  const set = loopingSet(pulse(SPACING), SPACING, toPort(peer.name))
  const hat = pulse(SPACING).map(({ time, bytes }) => ({ time, bytes: bytes.with(1, CLOSED_HAT) }))
  const [drums] = loopingSet(hat, SPACING, { kind: 'instrument', instrument: 'drums' }).slots
  const file = test.info().outputPath('Pulse.knobloop')
  writeFileSync(file, [...writeSet({ ...set, slots: set.slots.with(1, drums!) })].join(''))
  running = await launchApp({ args: [file] })
  const { app, page } = running
  await page.addInitScript(tapSpeakers)
  await page.reload()
  await expect(slotRow(page, 2)).toContainText('Ready')
  await clickMenu(app, 'play-stop')
  await expect.poll(async () => (await hitsAfterBlocking(0)).length).toBeGreaterThan(3)

  const afterWindow = (action: 'minimize' | 'hide') => async () => {
    await app.evaluate(({ BrowserWindow }, action) => BrowserWindow.getAllWindows()[0]![action](), action)
    await sleep(TROUBLE_MS)
    return hitsAfterBlocking(0)
  }
  const troubles = {
    busy: () => hitsAfterBlocking(TROUBLE_MS),
    minimised: afterWindow('minimize'),
    hidden: afterWindow('hide'),
  }
  for (const [name, trouble] of Object.entries(troubles)) {
    await expect(async () => {
      peer.received.length = 0
      const hits = await trouble()
      const notes = noteOns(peer.received).map(({ time }) => time)
      expect(isSteady(notes, 10), `MIDI while ${name}: ${notes}`).toBe(true)
      expect(isSteady(hits, 4), `sound while ${name}: ${hits}`).toBe(true)
    }).toPass({ timeout: 20_000 })
  }
})
