import { expect, test } from '@playwright/test'
import { writeFileSync } from 'node:fs'
import { writeSet } from '../../src/core/formats/native/set-file'
import { clickMenu, launchApp, type RunningApp } from '../support/app'
import { loopingSet, noteOns, pulse, toPort } from '../support/live-sets'
import { startMidiPeer, type MidiPeer } from '../support/midi-peer'
import { slotRow } from '../support/window'

test.skip(process.platform === 'win32', 'Windows has no virtual MIDI ports')

const SPACING = 0.125
/** The speakers' tap holds more than this, so looks this far apart miss nothing. */
const LOOK_MS = 500
const LOOKS = 3
/** JACK carries MIDI once in 2.7 ms, at each end of a gap. Sound is placed to the sample. */
const TOLERANCE = { midi: 0.006, sound: 0.001 }
const CLOSED_HAT = 42

let peer: MidiPeer
let running: RunningApp
test.afterEach(() => Promise.all([running?.close(), peer?.close()]))

/** Runs in the page before the app does. `heard()` gives the last 32,768 frames that went to the speakers. */
function tapSpeakers() {
  const { connect } = AudioNode.prototype
  AudioNode.prototype.connect = function (this: AudioNode, target: AudioNode) {
    if (target instanceof AudioDestinationNode) {
      // Several nodes feed the speakers.
      const analyser = ((target as { tap? }).tap ??= new AnalyserNode(this.context, { fftSize: 32768 }))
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

/** Looks at the speakers several times, with the page's thread blocked or idle throughout. Gives each look's hits. */
async function listen(blocked: boolean, looks = LOOKS) {
  const heard = await running.page.evaluate(
    async ({ blocked, looks, ms }) => {
      const all: { samples: number[]; sampleRate: number }[] = []
      while (all.length < looks) {
        if (blocked) for (const end = Date.now() + ms; Date.now() < end;) continue
        else await new Promise((resolve) => setTimeout(resolve, ms))
        all.push((window as { heard? }).heard?.() ?? { samples: [], sampleRate: 1 })
      }
      return all
    },
    { blocked, looks, ms: LOOK_MS },
  )
  return heard.map(({ samples, sampleRate }) => {
    const threshold = samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0.001) / 3
    const hits: number[] = []
    let lastLoud = 0
    samples.forEach((sample, frame) => {
      if (Math.abs(sample) < threshold) return
      if (frame - lastLoud > sampleRate * 0.03) hits.push(frame / sampleRate)
      lastLoud = frame
    })
    return hits
  })
}

/** How far apart the earliest and the latest lie, against an exact grid. One that is missing counts as a whole step. */
function unevenness(times: number[]) {
  const errors = times.map((time, index) => time - index * SPACING)
  return Math.max(...errors) - Math.min(...errors)
}

test('every MIDI note and every hit keeps to the grid while the window is busy, minimised or hidden', async () => {
  test.setTimeout(180_000)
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
  await expect.poll(async () => (await listen(false, 1))[0]!.length).toBeGreaterThan(3)

  for (const trouble of ['busy', 'minimize', 'hide'] as const) {
    if (trouble !== 'busy')
      await app.evaluate(({ BrowserWindow }, action) => BrowserWindow.getAllWindows()[0]![action](), trouble)
    // A stall of the test machine spoils one try. Music that depended on the window would spoil them all.
    await expect(async () => {
      peer.received.length = 0
      const looks = await listen(trouble === 'busy')
      const notes = noteOns(peer.received).map(({ time }) => time)
      expect(notes.length, `notes (${trouble})`).toBeGreaterThanOrEqual(
        (LOOKS * LOOK_MS) / 1000 / SPACING - 1,
      )
      expect(unevenness(notes), `MIDI (${trouble}): ${notes}`).toBeLessThan(TOLERANCE.midi)
      for (const hits of looks) {
        expect(hits.length, `hits (${trouble})`).toBeGreaterThanOrEqual(5)
        expect(unevenness(hits), `sound (${trouble}): ${hits}`).toBeLessThan(TOLERANCE.sound)
      }
    }).toPass({ timeout: 45_000, intervals: [0] })
  }
})
