import { expect, test } from '@playwright/test'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { answerDialogs, clickMenu, launchApp } from '../support/app'
import { slice, spectrum } from '../support/audio-analysis'
import { startMidiPeer } from '../support/midi-peer'
import { HAS_SOUND_SERVER, startSoundServer } from '../support/sound-server'
import { button, laneRow, press, slider, valueOf } from '../support/window'

const RATE = 48000
/** Three beats of the demo, which nothing in the demo itself repeats in. So the test chooses whole beats. */
const PERIOD = (3 * 60) / 110
const QUAVER = 30 / 110
const STEPS = 100

/** Up through the whole range and down again, a little faster than three beats. */
const sweep = (messagesOf: (value: number, step: number) => number[][]) =>
  Array.from({ length: STEPS + 1 }, (_, step) => {
    const value = Math.round(122 - Math.abs(step - STEPS / 2) * 2.4)
    return messagesOf(value, step).map((bytes) => ({ time: (step / STEPS) * PERIOD * 0.88, bytes }))
  }).flat()

const LAYOUTS = [
  { port: 'Pots', knob: sweep((value) => [[0xb0, 70, value]]) },
  // An encoder starts from wherever the demo has the filter, so it first turns it shut.
  { port: 'Encoders', knob: sweep((_, step) => [[0xb5, 112, step < STEPS / 2 ? 61 : 66]]) },
  {
    port: 'Parameters',
    knob: sweep((value) => [
      [0xb2, 99, 3],
      [0xb2, 98, 17],
      [0xb2, 6, value],
    ]),
  },
  { port: 'Launch Control XL', knob: sweep((value) => [[0xb8, 13, value]]) },
]

/** How much of the change in the overtones’ level comes round once in `PERIOD`, from 0 to 1. */
function periodicShare(sound: Float32Array) {
  const times = Array.from({ length: 48 }, (_, index) => (index * 4 * PERIOD) / 48)
  // Each stretch is one note of the bass line long, so that its rhythm evens out.
  const levels = times.map((time) => {
    const { amplitudes, binWidth } = spectrum(slice(sound, RATE, time, time + QUAVER), RATE)
    return Math.log(1e-3 + Math.hypot(...amplitudes.subarray(400 / binWidth, 4000 / binWidth)))
  })
  const mean = levels.reduce((sum, level) => sum + level) / levels.length
  const along = (wave: (angle: number) => number) =>
    levels.reduce(
      (sum, level, index) => sum + (level - mean) * wave((2 * Math.PI * times[index]) / PERIOD),
      0,
    )
  const variance = levels.reduce((sum, level) => sum + (level - mean) ** 2, 0)
  return (2 * (along(Math.cos) ** 2 + along(Math.sin) ** 2)) / levels.length / variance
}

for (const { port, knob } of LAYOUTS) {
  test(`on a first launch, one turn of a knob on “${port}” keeps turning in the sound at the device`, async () => {
    test.skip(!HAS_SOUND_SERVER, 'PulseAudio is not installed')
    const server = await startSoundServer()
    server.plugIn('speakers')
    const box = await startMidiPeer(port)
    const { page, close } = await launchApp({ env: server.env })
    const hint = page.getByRole('complementary', { name: 'Hint' })
    const listen = async () => periodicShare(await server.listen('speakers', 4 * PERIOD + QUAVER))
    try {
      await expect(hint).toContainText('Turn a knob there and back')
      await page.getByRole('tab', { name: 'MIDI' }).click()
      await expect(page.getByRole('region', { name: 'Inputs' })).toContainText(port)
      await page.getByRole('tab', { name: 'Knobs' }).click()

      await button(page, 'How knobs loop').click()
      await page.getByRole('combobox', { name: 'Its length is' }).selectOption({ label: 'Whole beats' })
      await press(page, 'Escape')

      await box.play(knob)
      await expect(hint).toContainText('Now it keeps turning')
      // The dry bass alone, since the drums and the echoes would fill the gaps that the filter makes.
      await page.evaluate(async () => {
        await window.knobloop.command({ type: 'slot.update', slot: 1, settings: { solo: true } })
        await window.knobloop.command({
          type: 'channels.set',
          values: { 'delay.level': -60, 'reverb.level': -60, 'pad.level': -60 },
        })
      })
      // A dropout on a busy machine spoils a recording, so it may listen again.
      await expect.poll(listen, { timeout: 40_000 }).toBeGreaterThan(0.4)

      if (port !== LAYOUTS[0].port) return
      await box.send([0xb0, 70, 70])
      await expect(button(page, 'Mute Bass Cutoff')).toHaveAttribute('aria-pressed', 'true')
      expect(await listen()).toBeLessThan(0.15)
    } finally {
      await close()
      await box.close()
      await server.stop()
    }
  })
}

test('a one-way turn stays until Loop that, a held key loops it, and the stage shows what each knob does', async () => {
  const box = await startMidiPeer('Pots')
  const { page, close } = await launchApp()
  const rise = (number: number) =>
    box.play(
      Array.from({ length: 40 }, (_, step) => ({ time: step / 50, bytes: [0xb0, number, 30 + 2 * step] })),
    )
  const expectKnob = (name: string, state: string) =>
    expect(slider(page, name)).toHaveAttribute('data-turning', state)
  try {
    await page.getByRole('tab', { name: 'MIDI' }).click()
    await expect(page.getByRole('region', { name: 'Inputs' })).toContainText('Pots')
    await page.getByRole('tab', { name: 'Knobs' }).click()

    await rise(70)
    await expectKnob('Bass Cutoff', 'listening')
    await expect(page.getByRole('complementary', { name: 'Hint' })).toContainText('Turned one way, it stays')
    await expectKnob('Bass Cutoff', 'still')
    await button(page, 'Loop that').click()
    await expectKnob('Bass Cutoff', 'looping')

    await press(page, 'Shift+K', 'v')
    await expectKnob('Bass Cutoff', 'looping')
    await page.keyboard.down('`')
    await expect(page.getByRole('main', { name: 'Stage view' })).toContainText('Loop while held')
    await rise(85)
    await expectKnob('Bass Resonance', 'listening')
    await page.keyboard.up('`')
    await expectKnob('Bass Resonance', 'looping')

    // The key's release never arrives once another window has the keyboard.
    await page.keyboard.down('`')
    await expect(page.getByRole('main', { name: 'Stage view' })).toContainText('Loop while held')
    await page.evaluate(() => dispatchEvent(new Event('blur')))
    await expect(page.getByRole('main', { name: 'Stage view' })).not.toContainText('Loop while held')
  } finally {
    await close()
    await box.close()
  }
})

test('a controller’s mappings are saved as a profile, which works in another set; a bad one is refused', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'knobloop-profile-'))
  const [file, bad] = ['box', 'bad'].map((name) => join(folder, `${name}.knobprofile`))
  const box = await startMidiPeer('Desk')
  const { app, page, close } = await launchApp()
  const turn = (number: number) =>
    box.play([10, 40, 70, 100, 127].map((value, step) => ({ time: step / 10, bytes: [0xb0, number, value] })))
  const view = (name: string) =>
    page.getByRole('group', { name: 'MIDI views' }).getByRole('button', { name }).click()
  try {
    await button(page, 'Keep turning').click()
    await page.getByRole('tab', { name: 'MIDI' }).click()
    await expect(page.getByRole('region', { name: 'Inputs' })).toContainText('Desk')
    await turn(85)
    await view('Profiles')
    await answerDialogs(app, { save: file, open: bad, button: /don.t save/i })
    await button(page, /Save the profile of .*Desk/).click()
    await expect(page.getByRole('region', { name: 'Profiles' })).toContainText('Desk')

    writeFileSync(bad, readFileSync(file, 'utf8').replace('"number":1}', '"number":9}'))
    await button(page, 'Open profile…').click()
    await expect(page.getByRole('alert').last()).toContainText('mappings[0].target.number must be at most 8')

    await press(page, 'Escape')
    await view('Mappings')
    await button(page, 'Remove the mapping of Knob 1').click()
    await clickMenu(app, 'new')
    await expect(page.getByRole('banner')).toContainText('Untitled')
    await page.getByRole('tab', { name: 'Knobs' }).click()
    await box.send([0xb0, 85, 127])
    await expect.poll(() => valueOf(slider(page, 'Keys Brightness'))).toBe(100)

    // A lane that reaches nothing says so, and takes the target that it offers.
    await page.evaluate(() =>
      window.knobloop.command({ type: 'lane.add', target: { kind: 'cc', midiChannel: 1, number: 30 } }),
    )
    await button(page, 'Reaches nothing').click()
    await button(page, 'Keys Tine').click()
    await expect(laneRow(page, 'Keys Tine')).not.toContainText('Reaches nothing')
  } finally {
    await close()
    await box.close()
    rmSync(folder, { recursive: true })
  }
})
