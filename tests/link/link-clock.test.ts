import { describe, expect, test } from 'vitest'
import { readSet } from '../../src/core/formats/native/set-file'
import { PatternBuilder } from '../../src/core/model/pattern/build'
import { emptySet } from '../../src/core/model/set/set'
import { seededRandom } from '../midi/random'
import { count, mapping, synthWith } from '../midi/rig'
import { simulate } from '../support/engine'
import { phaseError, simulateNetwork } from './network'

/** Slot 1 holds one synced bar, whose notes are numbered by their beats. */
function barLoop() {
  const builder = new PatternBuilder()
  for (const pitch of count(0, 3)) {
    builder.add(pitch, { type: 'noteOn', midiChannel: 1, pitch, velocity: 100 })
    builder.add(pitch + 0.5, { type: 'noteOff', midiChannel: 1, pitch, velocity: 0 })
  }
  const { slots } = emptySet()
  return slots.with(0, { ...slots[0]!, sync: 4, playing: true, pattern: builder.finish('beats', 4) })
}

/** The real engine, on a simulated network where Link is still off. */
async function stage(fields = {}, conditions = {}) {
  const connectToLink = (origin, onReport) => network.connect(origin, onReport)
  const simulation = await simulate({ slots: barLoop(), ...fields }, { connectToLink })
  const { engine, events } = simulation
  const network = simulateNetwork({ ...conditions, time: engine.clock })
  const command = (body) => simulation.at(engine.clock.now, body)
  const jumps: number[] = []
  engine.clock.jumped.listen((from) => jumps.push(engine.clock.beat - from))
  return {
    ...network,
    ...simulation,
    clock: engine.clock,
    command,
    jumps,
    choose: (source: string) => command({ type: 'clock.choose', source }),
    /** Since this was last asked. */
    notes: () =>
      events
        .splice(0)
        .flatMap(({ type, bytes, time }) =>
          type === 'midi' && bytes[0] === 0x90 ? { pitch: bytes[1], time } : [],
        ),
    printed: () => events.flatMap((event) => (event.type === 'print' ? event.text : [])),
  }
}

/** The engine has joined another computer's session at 100 BPM. */
async function joined(fields = {}, settings = {}, conditions = {}) {
  const rig = await stage(fields, conditions)
  const other = rig.add(100)
  rig.wait(1.3)
  rig.command({ type: 'clock.settings', ...settings })
  rig.choose('link')
  rig.wait(3)
  rig.jumps.length = 0
  const untilPhase = (phase: number) =>
    rig.wait(((((phase - other.beat()) % 4) + 4) % 4) * (60 / other.peer.view.tempo))
  /** Each note is on the beat that it is named for, by the other's clock, `latency` after the engine plays it. */
  function expectInPhase(notes, latency = 0) {
    expect(notes.length).toBeGreaterThan(0)
    for (const { pitch, time } of notes)
      expect(Math.abs(phaseError(pitch, other.beat(time + latency), other.peer.view.tempo))).toBeLessThan(0.1)
  }
  return { ...rig, other, untilPhase, expectInPhase }
}

const pitches = (notes) => notes.map(({ pitch }) => pitch)
const SHARING = { sharesStartStop: true }

describe('turning Link on', () => {
  test('takes a command: no set does it, and none stores it', async () => {
    const { engine, computers, choose } = await stage()
    expect(() => readSet({ midi: { clockSource: 'link' } }, 'Stranger')).toThrow('midi.clockSource')
    expect(computers.size).toBe(0)
    choose('link')
    expect([computers.size, engine.set.midi]).toEqual([1, emptySet().midi])
    choose('internal')
    expect(computers.size).toBe(0)
  })

  test('is refused, and changes nothing, in an engine that has no network', async () => {
    const { engine, at } = await simulate()
    expect(() => at(0, { type: 'clock.choose', source: 'link' })).toThrow('real time')
    at(1, { type: 'midi.learn', targets: [] })
    expect(engine.live.midi.clockSource).toBe('internal')
  })

  test('alone, and off again, changes neither the tempo nor the beat', async () => {
    const { command, choose, wait, notes, clock, engine } = await stage({ tempo: 97 })
    command({ type: 'clock.settings', latency: 0.2 })
    command('transport.play')
    wait(1.1)
    choose('link')
    expect(engine.live.midi.clock).toBe('searching')
    wait(3)
    expect(engine.live.midi).toMatchObject({ clock: 'alone', clockPeers: 0 })
    choose('internal')
    wait(3)
    expect(notes().map(({ time }) => time)).toEqual(
      count(0, 11).map((beat) => expect.closeTo((beat * 60) / 97, 5)),
    )
    expect(clock.tempo).toBe(97)
  })

  test('in mid-play joins the others’ tempo and bar, with one jump forwards, and moves nobody', async () => {
    const { add, command, choose, wait, notes, clock, jumps } = await stage()
    const other = add(100)
    wait(0.9)
    command('transport.play')
    wait(2)
    const before = other.peer.view.origin
    choose('link')
    wait(1)
    notes()
    wait(5)
    expect([clock.tempo, other.peer.view.origin, jumps.length]).toEqual([100, before, 2])
    expect(jumps[1]).toBeGreaterThan(0)
    for (const { pitch, time } of notes()) expect(phaseError(pitch, other.beat(time), 100)).toBeCloseTo(0, 1)
  })

  test('a newcomer comes to our bar, and we play on evenly as it joins and vanishes', async () => {
    const { add, command, choose, wait, notes, clock } = await stage()
    choose('link')
    wait(1.3)
    command('transport.play')
    wait(1)
    const other = add(77)
    wait(2)
    expect([other.peer.view.tempo, phaseError(clock.beat, other.beat(), 120)]).toEqual([
      120,
      expect.closeTo(0, 1),
    ])
    other.plugged = false
    wait(6.9)
    expect(notes().map(({ time }) => time)).toEqual(
      count(0, 19).map((beat) => expect.closeTo(1.3 + beat / 2, 5)),
    )
  })
})

describe('starting among others', () => {
  test.each([
    ['transport.play', 0],
    [{ type: 'slot.play', slot: 1 }, 0],
    ['transport.play', 0.04],
    ['transport.play', 0.25],
  ])('%j waits for their bar, and is heard on it with %s s of latency', async (start, latency) => {
    const { command, wait, notes, untilPhase, expectInPhase } = await joined({}, { latency })
    untilPhase(1.5)
    command(start)
    wait(4)
    const played = notes()
    expect(pitches(played)).toEqual([0, 1, 2, 3, 0])
    expectInPhase(played, latency)
  })

  test('Play a moment after the bar line counts for that bar', async () => {
    const { command, wait, notes, untilPhase, expectInPhase } = await joined()
    untilPhase(0.05)
    command('transport.play')
    wait(2)
    const played = notes()
    expect(pitches(played)).toEqual([0, 1, 2, 3])
    expectInPhase(played.slice(1))
  })

  test.each([0, 1])(
    'a take armed while stopped, with %i bars of count-in, loops where it was played',
    async (countInBars) => {
      const { command, wait, notes, untilPhase, expectInPhase, pattern, clock } = await joined({
        slots: emptySet().slots,
        countInBars,
      })
      command({ type: 'slot.update', settings: { sync: 4 } })
      untilPhase(1.5)
      command({ type: 'slot.record' })
      wait(2.4 * countInBars)
      for (const pitch of count(0, 3)) {
        untilPhase(pitch)
        command({ type: 'hand.note', pitch, velocity: 100 })
        wait(0.2)
        command({ type: 'hand.note', pitch, velocity: 0 })
      }
      command({ type: 'slot.record' })
      notes()
      wait(4.8)
      const played = notes()
      expect([pattern()?.length, pitches(played), clock.running]).toEqual([4, [0, 1, 2, 3, 0, 1, 2, 3], true])
      expectInPhase(played)
    },
  )

  test('the bar is the set’s own, counted from the session’s first beat', async () => {
    const { command, wait, clock, other } = await joined()
    command('transport.play')
    wait(5)
    command({ type: 'set.update', fields: { signature: { beats: 7, unit: 8 } } })
    wait(1)
    expect(phaseError(clock.beat, other.beat(), 100, 3.5)).toBeCloseTo(0, 1)
  })

  test('a script begins on the bar, once, and hears of tempo, start and stop', async () => {
    const script = `clock.transport.start = () => print('start ' + clock.get_beats())
      clock.transport.stop = () => print('stop')
      clock.tempo_change_handler = (bpm) => print(bpm)
      print('run ' + clock.get_beats())
      clock.run(async () => { for (;;) { await clock.sync(4); print('bar ' + clock.get_beats()) } })`
    const { other, wait, untilPhase, printed } = await joined({ script }, SHARING)
    untilPhase(1)
    other.setPlaying(true)
    wait(3)
    other.setPlaying(false)
    other.setTempo(120)
    wait(0.1)
    other.setPlaying(true)
    wait(2)
    expect(printed().join(', ')).toBe('run 0, start 0, stop, 120, start 0, bar 0')
  })

  test('Run in the script editor waits for the bar too', async () => {
    const script = "print('run ' + now()); clock.transport.start = () => print('start ' + now())"
    const { command, wait, untilPhase, printed } = await joined({ script })
    untilPhase(1)
    command('script.run')
    wait(1.7)
    expect(printed()).toEqual([])
    wait(0.2)
    expect(printed()).toEqual(['run 0', 'start 0'])
  })

  test('MIDI clock starts its followers on the shared bar, and ticks on the shared beat', async () => {
    const midi = { ...emptySet().midi, ...synthWith({ sendClock: true, clockWhileStopped: true }) }
    const { command, wait, sent, untilPhase, other } = await joined({ midi })
    untilPhase(2.01)
    command('transport.play')
    wait(3)
    const start = sent.findIndex(({ bytes }) => bytes[0] === 0xfa)
    expect(start).toBe(47)
    for (const [index, { time }] of sent.toSpliced(start, 1).entries())
      expect(phaseError((index - start) / 24, other.beat(time), 100)).toBeCloseTo(0, 1)
  })
})

describe('tempo', () => {
  test.each([
    ['the field', {}, ({ command }) => command({ type: 'transport.tempo', bpm: 133.33 }), 133.33],
    [
      'tapping',
      {},
      ({ command, wait }) => count(1, 4).forEach(() => (wait(0.4), command('transport.tap'))),
      150,
    ],
    [
      'a script',
      { script: 'key = () => temposet(88)' },
      ({ command, wait, jumps }) => {
        command('script.run')
        wait(3)
        jumps.length = 0
        command({ type: 'script.key', number: 2, pressed: true })
      },
      88,
    ],
    [
      'a mapped knob',
      { mappings: [mapping({ kind: 'global', action: 'tempo' }, {}, { takeover: 'jump' })] },
      ({ midi, clock }) => midi(clock.now, 'B0 10 7F'),
      187,
    ],
    ['below Link’s range', {}, ({ command }) => command({ type: 'transport.tempo', bpm: 5 }), 20],
  ])('from %s reaches the others', async (_, fields, change, bpm) => {
    const rig = await joined(fields, { latency: 0.03 })
    change(rig)
    rig.wait(2)
    expect([rig.clock.tempo, rig.other.peer.view.tempo, rig.jumps]).toEqual([bpm, bpm, []])
    expect(phaseError(rig.clock.beat, rig.other.beat(rig.clock.now + 0.03), bpm)).toBeCloseTo(0, 1)
  })

  test('a set that is opened takes the session’s, but keeps its own when alone', async () => {
    const { engine, wait, other, command } = await joined({}, SHARING)
    command('transport.play')
    wait(1)
    engine.open({ ...emptySet(), tempo: 150 })
    wait(1)
    expect([engine.set.tempo, other.peer.view.tempo, other.peer.view.peerStartStop?.playing]).toEqual([
      100,
      100,
      true,
    ])
    other.leave()
    wait(1)
    engine.open({ ...emptySet(), tempo: 150 })
    wait(1)
    expect([engine.clock.tempo, engine.live.midi.clockSource]).toEqual([150, 'link'])
  })

  test.each([1, 2, 3, 4, 5, 6])(
    'through changes from both sides, joins and leaves, no note is lost or doubled (seed %i)',
    async (seed) => {
      const random = seededRandom(seed)
      const rig = await joined({}, { latency: 0.03 }, { seed, jitter: 0.005, loss: 0.1 })
      const { command, wait, other, clock, add } = rig
      command('transport.play')
      let guest
      for (let step = 0; step < 60; step++) {
        const [choice, bpm] = [random(), Math.round(60 + 140 * random())]
        if (choice < 0.4) other.setTempo(bpm)
        else if (choice < 0.8) command({ type: 'transport.tempo', bpm })
        else guest = guest ? guest.leave() : add(bpm)
        wait(random() ** 3 * 3)
      }
      wait(3)
      const played = pitches(rig.notes())
      expect(played).toEqual(count(0, Math.floor(clock.beat)).map((beat) => beat % 4))
      expect([rig.jumps.length, clock.tempo]).toEqual([1, other.peer.view.tempo])
      expect(Math.abs(phaseError(clock.beat, other.beat(clock.now + 0.03), clock.tempo))).toBeLessThan(1)
    },
  )
})

describe('start and stop', () => {
  test('are nobody else’s business until they are shared', async () => {
    const { other, command, wait, clock } = await joined()
    other.setPlaying(true)
    wait(1)
    expect(clock.running).toBe(false)
    command('transport.play')
    wait(1)
    command('transport.stop')
    wait(1)
    expect(other.peer.view.peerStartStop).toBeNull()
  })

  test('a peer starts us on the bar and stops us, and neither is sent back', async () => {
    const { other, wait, notes, untilPhase, expectInPhase, clock } = await joined({}, SHARING)
    untilPhase(2.5)
    other.setPlaying(true)
    wait(3)
    other.setPlaying(false)
    wait(3)
    const played = notes()
    expect([pitches(played), clock.running, other.peer.view.peerStartStop]).toEqual([
      [0, 1, 2, 3],
      false,
      null,
    ])
    expectInPhase(played)
  })

  test.each([
    [0.03, [0, 1, 2]],
    [0.2, [1, 2]],
  ])(
    'a start just before the bar that we are %s s ahead of does not leave us a bar behind',
    async (latency, first) => {
      const { other, wait, notes, untilPhase, expectInPhase } = await joined({}, { ...SHARING, latency })
      untilPhase(3.99)
      other.setPlaying(true)
      wait(1.4)
      const played = notes()
      expect(pitches(played)).toEqual(first)
      expectInPhase(played.slice(-2), latency)
    },
  )

  test('ours reach the others, but Panic and quitting stop only us', async () => {
    const { other, command, wait, engine } = await joined({}, SHARING)
    const playing = ['transport.play', 'transport.stop', 'transport.play', 'panic', 'transport.play'].map(
      (type) => {
        command(type)
        wait(1)
        return other.peer.view.peerStartStop?.playing
      },
    )
    engine.shutdown()
    wait(1)
    expect([...playing, other.peer.view.peerStartStop?.playing]).toEqual([
      true,
      false,
      true,
      true,
      true,
      true,
    ])
    expect(other.peer.view.peers).toBe(0)
  })
})
