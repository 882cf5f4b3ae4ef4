import { describe, expect, test } from 'vitest'
import { clipAt } from '../../src/core/model/set/clips'
import { BUILT_IN, MODELS, Surface } from './grid-controllers'
import { seededRandom } from './random'
import { simulateRig } from './rig'

const BAR = 2
const LAUNCHPAD = MODELS['Launchpad X']

/** A new set at 120 BPM, with the click on, the controller, and a keyboard called Box. */
async function plugIn(model, midi = {}) {
  const { port, pad, side, buttons } = model
  const rig = await simulateRig({ metronome: true, midi: { autoAssign: true, ...midi } })
  rig.command({ type: 'midi.profiles', profiles: BUILT_IN })
  const plug = () => rig.plug(['Box', port], ['Synth', port])
  plug()
  rig.wait(0.2)
  let surface = new Surface(model)
  let read = 0
  const look = () => {
    for (const message of rig.sent.slice(read)) if (message.port === port) surface.receive(message.bytes)
    read = rig.sent.length
    return surface
  }
  const down = (control, gap = 0.05) => rig.play([[...control, 127]], gap, port)
  const up = (control, gap = 0.1) => rig.play([[...control, 0]], gap, port)
  const press = (...controls) => {
    for (const control of controls) down(control, 0)
    for (const control of controls.toReversed()) up(control, 0)
    rig.wait(0.15)
  }
  const toBeat = (beat) => rig.wait(((((beat - rig.engine.clock.beat) % 4) + 4) % 4) / 2 || BAR)
  return {
    ...rig,
    ...buttons,
    pad,
    side,
    look,
    hold: down,
    letGo: up,
    press,
    toBeat,
    keys: rig.play,
    colours: (...controls) => controls.map((control) => look().colour(control)),
    replug() {
      look()
      rig.plug(['Box'], ['Synth'])
      rig.wait(1)
      surface = new Surface(model)
      plug()
      rig.wait(0.3)
    },
    /** One bar with one note, which is left playing. */
    record(control, pitch) {
      press(control)
      toBeat(0)
      rig.play(
        [
          [0x90, pitch, 100],
          [0x80, pitch, 0],
        ],
        0.2,
      )
      toBeat(3)
      press(control)
      toBeat(1)
    },
    /** The pitches that begin in the next bar's time. */
    heard() {
      const from = rig.sent.length
      rig.wait(BAR)
      return rig.sent
        .slice(from)
        .flatMap(({ port, bytes }) => (port === 'Synth' && bytes[0] === 0x90 ? bytes[1] : []))
    },
  }
}

describe.each(Object.entries(MODELS))('the %s', (name, model) => {
  test('records, swaps, overdubs, stops and deletes clips, and shows each state', async () => {
    const it = await plugIn(model)
    const [first, second] = [it.pad(2, 1), it.pad(2, 2)]
    it.press(first)
    expect(it.colours(first, second)).toEqual(['flashing red', 'dark'])
    it.toBeat(0)
    it.keys('90 3C 64, 80 3C 00', 0.2)
    expect(it.colours(first)).toEqual(['red'])
    it.toBeat(3)
    it.press(first)
    it.toBeat(1)
    expect([it.colours(first), it.heard()]).toEqual([['green'], [60]])

    it.record(second, 62)
    expect([it.colours(first, second), it.heard()]).toEqual([['yellow', 'green'], [62]])
    it.press(first)
    expect(it.colours(first, second)).toEqual(['flashing green', 'flashing yellow'])
    expect([it.heard(), it.colours(first, second)]).toEqual([[60], ['green', 'yellow']])

    it.press(it.shift, it.pad(2, 2))
    expect(it.colours(first)).toEqual([name === 'APC mini' ? 'red' : 'pulsing red'])
    it.press(it.shift, it.pad(2, 2))
    it.toBeat(1)
    it.press(it.shift, it.pad(2, 3))
    expect(it.colours(first)).toEqual(['flashing yellow'])
    expect([it.heard(), it.colours(first)]).toEqual([[], ['yellow']])

    it.press(it.delete, second)
    expect(it.colours(second)).toEqual(['dark'])
    it.press(it.shift, it.pad(1, 8))
    expect(it.colours(second)).toEqual(['yellow'])
    it.press(it.play)
    expect([it.engine.clock.running, it.notices().slice(1)]).toEqual([false, []])
  })

  test('reaches the last clip of the last slot, and no further', async () => {
    const it = await plugIn(model)
    const lit = () => it.colours(it.up, it.down, it.left, it.right).map((colour) => colour !== 'dark')
    expect(lit()).toEqual([false, true, false, true])
    for (const arrow of [it.right, it.down, it.right, it.down]) it.press(arrow)
    expect(lit()).toEqual([true, false, true, false])
    it.record(it.pad(8, 8), 60)
    expect(clipAt(it.engine.set.slots[15], 16).pattern?.length).toBe(4)
    it.press(it.shift, it.pad(8, 4))
    expect([it.engine.set.slots[15].muted, it.colours(it.pad(8, 8))]).toEqual([true, ['green']])
    it.press(it.left)
    expect(it.colours(it.pad(8, 8))).toEqual(['dark'])
  })
})

test('a clip is a fill while Fill and its pad are held, whichever is let go first', async () => {
  const it = await plugIn(LAUNCHPAD)
  it.record(it.pad(1, 2), 62)
  it.record(it.pad(1, 1), 60)
  it.hold(it.fill)
  it.hold(it.pad(1, 2))
  it.letGo(it.fill)
  it.press(it.right)
  expect(it.heard()).toContain(62)
  it.letGo(it.pad(1, 2))
  expect(it.heard()).toEqual([60])
})

test('the side adds, launches and deletes scenes, and one that is held stores what is turned', async () => {
  const it = await plugIn(LAUNCHPAD)
  const scenes = () => it.colours(it.side(1), it.side(2), it.side(3))
  for (const row of [1, 2]) {
    it.record(it.pad(1, row), 59 + row)
    it.press(it.side(row))
  }
  expect(scenes()).toEqual(['yellow', 'green', 'dark'])
  it.toBeat(1)
  it.press(it.side(1))
  expect(scenes()).toEqual(['flashing green', 'flashing yellow', 'dark'])
  expect([it.heard(), scenes()]).toEqual([[60], ['green', 'yellow', 'dark']])
  it.hold(it.side(1))
  it.engine.hands.play(
    'Box',
    { type: 'control', target: { kind: 'channel', name: 'delay.feedback' }, value: 80 },
    it.engine.clock.now,
  )
  it.wait(1)
  it.letGo(it.side(1))
  expect(it.engine.set.scenes[0].values).toEqual({ 'delay.feedback': 80 })
  it.press(it.delete, it.side(1))
  expect(it.engine.set.scenes).toMatchObject([{ clips: [2] }])
})

test('the morph fader switches the morph on, between the scenes that hold values', async () => {
  const model = MODELS['APC mini mk2']
  const it = await plugIn(model)
  const holding = (value) => ({ values: { 'delay.feedback': value } })
  const scenes = [{}, holding(20), holding(80)].map((scene) => ({ name: 'A', slots: [], ...scene }))
  it.engine.updateSet({ scenes })
  it.hold(it.shift)
  it.keys('B0 38 00, B0 38 7F', 0.1, model.port)
  expect([it.engine.set.morph, it.engine.channelValue('delay.feedback')]).toEqual([{ from: 2, to: 3 }, 80])
})

describe('a Launchpad', () => {
  const state = (it) => [it.look().isInProgrammerMode, it.look().litCount > 0]

  test.each([
    ['Windows', ['LPX MIDI', 'MIDIIN2 (LPX MIDI)'], ['LPX MIDI', 'MIDIOUT2 (LPX MIDI)']],
    [
      'macOS',
      ...['Out', 'In'].map((way) =>
        ['DAW', 'MIDI'].map((role) => `Launchpad Mini MK3 LPMiniMK3 ${role} ${way}`),
      ),
    ],
    ['Linux', ['Launchpad Mini MK3 LPMiniMK3 DA', 'Launchpad Mini MK3 LPMiniMK3 MI'], undefined],
    ['older Linux', ['Launchpad X MIDI 1', 'Launchpad X MIDI 2'], undefined],
  ])('is used by its second port on %s', async (_, inputs, outputs = inputs) => {
    const it = await plugIn(LAUNCHPAD)
    it.plug(inputs, outputs)
    expect(it.engine.live.midi.profiles.filter((each) => each.inputs.length)).toMatchObject([
      { inputs: [inputs[1]], outputs: [outputs[1]] },
    ])
  })

  test('is lit as soon as it is plugged in, and in the next set, so that the first press counts', async () => {
    const it = await plugIn(LAUNCHPAD)
    expect(state(it)).toEqual([true, true])
    it.record(it.pad(1, 1), 60)
    it.engine.open({ ...it.engine.set, slots: it.engine.set.slots.toReversed() })
    it.wait(0.2)
    expect([state(it), it.colours(it.pad(1, 1))]).toEqual([[true, true], ['dark']])
    it.press(it.pad(1, 1))
    expect(it.phase()).toBe('armed')
  })

  test('does not begin the set’s own feedback before Play', async () => {
    const it = await plugIn(LAUNCHPAD)
    const mapping = {
      ...BUILT_IN[0].mappings[0],
      target: { kind: 'global', action: 'stop' },
      feedbackPort: 'Synth',
    }
    it.command({ type: 'midi.setMapping', index: 0, mapping })
    it.wait(1)
    expect(it.take('Synth')).toEqual([])
  })

  test.each([
    ['on quitting', (it) => it.engine.shutdown()],
    ['without its profile', (it) => it.command({ type: 'midi.settings', settings: { clipGrid: false } })],
  ])('is handed back dark and in its own mode %s', async (_, leave) => {
    const it = await plugIn(LAUNCHPAD)
    it.command({ type: 'transport.play' })
    it.record(it.pad(1, 1), 60)
    it.hold(it.shift)
    it.wait(0.2)
    leave(it)
    it.wait(1)
    expect(state(it)).toEqual([false, false])
  })

  test('is set up again after replugging, and keeps its lights through Panic', async () => {
    const it = await plugIn(LAUNCHPAD)
    it.record(it.pad(1, 1), 60)
    it.hold(it.delete)
    it.replug()
    expect(it.colours(it.pad(1, 1), it.delete)).toEqual(['green', 'dim'])
    it.command({ type: 'panic' })
    it.wait(0.5)
    expect(it.colours(it.pad(1, 1))).toEqual(['green'])
  })

  test('plays notes as it did in a set from before the grid', async () => {
    const it = await plugIn(LAUNCHPAD, { clipGrid: false })
    it.command({ type: 'transport.play' })
    it.press(it.pad(1, 1))
    expect(it.sent.map(({ port, hex }) => `${port} ${hex}`)).toEqual(['Synth 90 51 7F', 'Synth 90 51 00'])
  })

  test('is sent a new layer a row at a time, and nothing while nothing changes', async () => {
    const it = await plugIn(LAUNCHPAD)
    it.press(it.play)
    it.take()
    it.wait(2)
    expect(it.sent).toEqual([])
    it.hold(it.shift)
    it.wait(0.05)
    const together = it.sent.map(({ time }) => it.sent.filter((other) => other.time === time).length)
    expect(it.sent.length).toBeGreaterThan(55)
    expect(Math.max(...together)).toBeLessThanOrEqual(8)
  })

  test.each([1, 2, 3, 4, 5])(
    'shows after random presses what a fresh one is shown, seed %i',
    async (seed) => {
      const it = await plugIn(LAUNCHPAD)
      const random = seededRandom(seed)
      const eight = [1, 2, 3, 4, 5, 6, 7, 8]
      const all = [
        ...Object.values(LAUNCHPAD.buttons),
        ...eight.flatMap((row) => [it.side(row), ...eight.map((column) => it.pad(column, row))]),
      ]
      const played = [...all.slice(0, 8), ...all.slice(0, 30)]
      const held = new Set()
      for (let step = 0; step < 150; step++) {
        const control =
          held.size > 1 ? [...held][Math.floor(random() * 2)] : played[Math.floor(random() * played.length)]
        const gap = random() < 0.5 ? 0 : random() / 10
        if (held.delete(control)) it.letGo(control, gap)
        else {
          held.add(control)
          it.hold(control, gap)
        }
        if (random() < 0.3) it.keys('90 3C 64, 80 3C 00', random() / 4)
      }
      for (const control of held) it.letGo(control)
      it.command({ type: 'transport.stop' })
      it.wait(1)
      const shown = it.colours(...all)
      it.replug()
      expect(it.colours(...all)).toEqual(shown)
      expect(it.engine.sceneStatus.held).toBe(null)
    },
  )
})
