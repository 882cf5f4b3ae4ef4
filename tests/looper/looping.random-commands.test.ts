import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readDocument } from '../../src/core/formats/open'
import { writeSet } from '../../src/core/formats/native/set-file'
import { DIRECTIONS } from '../../src/core/model/pattern/motion'
import { loopSpan } from '../../src/core/model/pattern/pattern'
import { applyPatch } from '../../src/core/model/set/patch'
import { UserError } from '../../src/core/util/user-error'
import { simulate } from '../support/engine'
import { byte, CUTOFF, perform } from './playing'

const RUNS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 150) }
const one = fc.constantFrom
const between = (min, max) => fc.integer({ min: min * 1000, max: max * 1000 }).map((value) => value / 1000)
const slot = fc.option(one(1, 2, 3), { nil: undefined, freq: 2 })
const command = (type, fields = {}) => fc.record({ type: one(...[type].flat()), ...fields })
const lane = one('notes:1', 'notes:2', 'cc:1:74', 'cc:1:64', 'bend:1', 'channel:bass.cutoff')
const setting = (choices) =>
  fc.oneof(...Object.entries(choices).map(([key, value]) => fc.record({ [key]: value })))

const playing = fc.oneof(
  {
    weight: 4,
    arbitrary: fc
      .tuple(one('90', '80', '91', '81'), one('3C', '3E'))
      .map(([status, pitch]) => `${status} ${pitch} 40`),
  },
  one('B0 40 7F', 'B0 40 00', 'E0 00 50', 'E0 00 40'),
  fc.nat(127).map((value) => `B0 4A ${byte(value)}`),
  command('hand.control', { target: one(CUTOFF), value: between(100, 5000), held: fc.boolean() }),
)
const manner = {
  speed: one(0.125, 0.5, 1, 1.3, 8),
  direction: one(...DIRECTIONS),
  muted: fc.boolean(),
  closeSeam: fc.boolean(),
}
const commands = fc.oneof(
  {
    weight: 6,
    arbitrary: command(['slot.cycle', 'slot.record', 'slot.overdub', 'slot.overdub', 'slot.select'], {
      slot,
    }),
  },
  {
    weight: 2,
    arbitrary: command(
      ['play', 'stop', 'clear', 'double', 'halve', 'capture', 'setTempo', 'duplicate'].map(
        (action) => `slot.${action}`,
      ),
      { slot },
    ),
  },
  {
    weight: 2,
    arbitrary: command(['undo', 'undo', 'redo', 'transport.toggle', 'transport.play', 'scene.add', 'panic']),
  },
  {
    weight: 3,
    arbitrary: command('slot.update', {
      slot,
      settings: setting({
        ...manner,
        solo: fc.boolean(),
        sync: one(0, 1, 4),
        fixedLength: one(0, 2),
        quantise: one({ grid: 0.25, strength: 1, swing: 0.3 }),
        destination: one(
          { kind: 'instrument', instrument: 'bass' },
          { kind: 'port', port: 'Synth', midiChannel: 1 },
        ),
      }),
    }),
  },
  fc.oneof(
    command('slot.move', { slot, to: one(1, 2, 3) }),
    command('slot.window', { slot, window: fc.record({ start: between(0, 1), end: between(0.05, 3) }) }),
    command('scene.launch', { scene: one(1, 2) }),
    command('transport.tempo', { bpm: between(40, 240) }),
  ),
  fc.oneof(
    command('lane.update', {
      slot,
      lane,
      settings: setting({
        muted: fc.boolean(),
        length: between(0.1, 3),
        depth: between(-2, 2),
        offset: between(-1, 1),
        smoothing: between(0, 1),
        speed: between(0.125, 8),
        fade: between(0, 1),
        blend: between(0, 2),
        vary: between(0, 1),
        trigger: one(null, { slot: null, pitch: null }, { slot: 1, pitch: 60 }),
      }),
    }),
    command('lane.clear', { slot, lane }),
    command('lane.keepBlend', { slot, lane }),
    command('lane.erase', { slot, lane, start: between(0, 1), end: between(0, 3) }),
    command('lane.draw', {
      slot,
      lane,
      points: fc.array(fc.record({ time: between(0, 3), value: between(0, 200) }), { minLength: 1 }),
    }),
    command('lane.retarget', { slot, lane, target: one(CUTOFF, { kind: 'cc', midiChannel: 1, number: 64 }) }),
  ),
)
const show = (...steps) =>
  fc.array(fc.tuple(one(0, 0.01, 0.125, 0.25, 0.37, 1), fc.oneof(...steps)), {
    minLength: 20,
    maxLength: 90,
    size: 'max',
  })

function play(sim, steps, afterEach = () => {}) {
  for (const [wait, step] of steps) {
    try {
      perform(sim, [[sim.engine.clock.now + wait, step]])
    } catch (error) {
      if (!(error instanceof UserError)) throw error
    }
    afterEach()
  }
}

/** What a receiver that counts note-ons would be left with. */
function leftSounding(events) {
  const state = new Map()
  for (const { type, to, bytes } of events) {
    if (type !== 'midi') continue
    const [kind, name] = [bytes[0] >> 4, `${to.instrument ?? to.port} ${bytes[0] & 15}`]
    const key = `${name} note ${bytes[1]}`
    if (kind === 8 || kind === 9)
      state.set(key, (state.get(key) ?? 0) + (kind === 9 && bytes[2] > 0 ? 1 : -1))
    if (kind === 0xb && bytes[1] === 64) state.set(`${name} pedal`, bytes[2])
    if (kind === 0xe) state.set(`${name} bend`, bytes[2] * 128 + bytes[1] - 8192)
  }
  return [...state].filter(([, value]) => value !== 0)
}

test('no note, pedal or bend ever sticks', () =>
  fc.assert(
    fc.asyncProperty(show(playing, commands), async (steps) => {
      const sim = await simulate()
      play(sim, steps)
      const lettingGo = [
        '80 3C 00',
        '80 3E 00',
        '81 3C 00',
        '81 3E 00',
        'B0 40 00',
        'E0 00 40',
        'hand.release',
        'transport.stop',
      ]
      play(
        sim,
        lettingGo.map((step) => [0, step]),
      )
      sim.until(sim.engine.clock.now + 2)
      expect(leftSounding(sim.events)).toEqual([])
      expect(sim.engine.nextDue()).toBe(Infinity)
    }),
    RUNS,
  ))

test('overdub never changes the length', () =>
  fc.assert(
    fc.asyncProperty(
      one(0, 4),
      show(playing, playing, command('slot.overdub'), command('slot.update', { settings: setting(manner) })),
      async (sync, steps) => {
        const sim = perform(await simulate({ metronome: true }), [
          [0, { type: 'slot.update', settings: { sync } }],
          [0, 'slot.record'],
          [0.1, '90 3C 40'],
          [2, 'slot.overdub'],
        ])
        const span = loopSpan(sim.pattern())
        play(sim, steps, () => expect(loopSpan(sim.pattern())).toEqual(span))
      },
    ),
    RUNS,
  ))

test('undoing everything restores the start, and redoing it the end', () =>
  fc.assert(
    fc.asyncProperty(show(playing, commands), async (steps) => {
      const sim = await simulate()
      // Playing, mute and solo belong to the performance, not to the history.
      const work = () => [
        sim.engine.set.scenes,
        sim.engine.set.slots.map((slot) => ({ ...slot, playing: 0, entry: 0, rank: 0, muted: 0, solo: 0 })),
      ]
      const start = work()
      play(sim, [...steps, [0, 'panic']])
      sim.engine.flush()
      const end = work()
      let count = 0
      for (; sim.engine.live.history.undo; count++) play(sim, [[0.01, 'undo']])
      expect(work()).toEqual(start)
      for (; count > 0; count--) play(sim, [[0.01, 'redo']])
      expect(work()).toEqual(end)
    }),
    RUNS,
  ))

test('at any moment the set can be saved and opened, and the patches rebuild it', () =>
  fc.assert(
    fc.asyncProperty(show(playing, commands), async (steps) => {
      const sim = await simulate()
      let mirror = sim.engine.set
      let opened
      play(sim, steps, () => {
        const patch = sim.engine.takeUpdate()?.set
        if (!patch && opened) return
        mirror = applyPatch(mirror, structuredClone(patch ?? {}))
        opened = readDocument(new TextEncoder().encode([...writeSet(mirror)].join('')), 'set.knobloop').set
      })
      expect(opened).toEqual(sim.engine.set)
    }),
    { ...RUNS, numRuns: Math.ceil(RUNS.numRuns / 3) },
  ))
