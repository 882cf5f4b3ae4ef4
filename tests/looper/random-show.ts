import { DIRECTIONS } from '../../src/core/model/pattern/motion'
import { UserError } from '../../src/core/util/user-error'
import { seededRandom } from '../midi/random'
import { hex, loadPattern, simulate } from '../support/engine'
import { CUTOFF } from './playing'
import { randomGestures } from './random-gestures'
import { randomClips } from './random-clips'
import { randomInstruments } from './random-instruments'
import { randomMacros } from './random-macros'
import { randomScenes } from './random-scenes'
import { randomTurns } from './random-turns'

const SLOTS = [1, 2, 3, 4]
const DESTINATIONS = [
  { kind: 'instrument', instrument: 'keys' },
  { kind: 'instrument', instrument: 'bass' },
  { kind: 'port', port: 'Synth', midiChannel: null },
]

/**
 * A musician who plays at random, early and late around the lines, with two hands. `log` says what was done. A `plain`
 * show leaves out `randomTurns`, and starts every slot from its top. Every second one of the others has `randomInstruments`.
 */
export async function randomShow(seed: number, { plain = false } = {}) {
  const random = seededRandom(seed)
  const between = (low, high) => low + random() * (high - low)
  const pick = (...choices) => choices[Math.floor(random() * choices.length)]
  const sim = await simulate()
  const { engine } = sim
  const { clock } = engine
  const log = []
  const watchers = []
  /** Messages that are still to come from the hands, and from the leader if there is one. */
  let coming = []
  const leader =
    seed % 5 === 0 ? { bpm: pick(100, 120, 133), next: Infinity, ticks: 0, cycles: random() < 0.5 } : null

  function until(time) {
    for (;;) {
      const next = Math.min(coming[0]?.[0] ?? Infinity, leader?.next ?? Infinity)
      if (next > time) break
      if (next === leader?.next) {
        // A leader that cycles goes back to its start every twelve beats, which is whole bars in each signature.
        if (leader.cycles && clock.running && leader.ticks > 0 && leader.ticks % 288 === 0)
          engine.midiIn('DAW', [0xf2, 0, 0], next)
        engine.midiIn('DAW', [0xf8], next)
        leader.ticks++
        leader.next += 60 / leader.bpm / 24
      } else {
        const [, step] = coming.shift()
        if (typeof step === 'string') sim.midi(next, step)
        else send(next, step)
        log.push([next, step])
      }
    }
    sim.until(time)
    for (const watcher of watchers) watcher()
  }

  function send(time, given) {
    try {
      sim.at(time, given)
    } catch (error) {
      if (!(error instanceof UserError)) throw error
    }
  }

  function command(given) {
    log.push([clock.now, given])
    send(clock.now, given)
    until(clock.now)
  }

  const plan = (steps) => (coming = [...coming, ...steps].sort((a, b) => a[0] - b[0]))
  const nearLine = (grid, slack) => {
    const line = clock.timeOfBeat(Math.ceil(clock.beat / grid + 0.2) * grid)
    return Math.max(clock.now, line + between(-slack, slack))
  }
  const value = () => hex([Math.floor(random() * 128)])
  const sweep = (start, step) =>
    Array.from({ length: pick(3, 10, 30) }, (_, index) => step(start + index * 0.03)).flat()

  /** One hand's phrase, beginning near a beat. */
  function phrase() {
    const start = nearLine(pick(0.5, 1, 4), 0.03)
    const pitch = hex([36 + Math.floor(random() * 48)])
    const end = start + pick(0.05, 0.2, 0.7, 2.3)
    const held = (down, up) => [
      [start, down],
      [end, up],
    ]
    const key = () => held(`90 ${pitch} 64`, `80 ${pitch} 00`)
    const phrases = [
      key,
      key,
      key,
      () => held('B0 40 7F', 'B0 40 00'),
      () => held(`E0 00 ${value()}`, 'E0 00 40'),
      () => [[start, `E1 00 ${value()}`], ...held(`91 ${pitch} 50`, `81 ${pitch} 00`), [end, 'E1 00 40']],
      () => sweep(start, (time) => [[time, `B0 4A ${value()}`]]),
      () =>
        sweep(start, (time) => [
          [time, `B0 01 ${value()}`],
          [time + 0.001, `B0 21 ${value()}`],
        ]),
      () =>
        sweep(start, (time) => [
          [time, { type: 'hand.control', target: CUTOFF, value: Math.round(between(100, 8000)) }],
        ]),
      () => [
        [start, `B0 00 0${pick(0, 1)}`],
        [start + 0.001, `C0 0${pick(4, 5)}`],
      ],
    ]
    plan(pick(...phrases)())
  }

  function perform(beats) {
    const end = clock.now + (beats * 60) / clock.tempo
    while (clock.now < end) {
      phrase()
      if (random() < 0.5) phrase()
      until(Math.min(end, clock.now + between(0.2, 1)))
    }
  }

  const slot = () => pick(...SLOTS)
  // Knob loops and copies spread beyond the first four.
  const inUse = () => engine.set.slots.flatMap(({ pattern }, index) => (pattern ? index + 1 : []))
  const filled = () => pick(...inUse().filter((number) => !plain || SLOTS.includes(number))) ?? 1
  const laneOf = (number) => {
    const lane = pick(...(engine.set.slots[number - 1].pattern?.lanes ?? []))
    if (lane?.kind !== 'control') return `notes:${lane?.midiChannel}`
    const { kind, midiChannel, number: cc, name } = lane.target
    return [kind, midiChannel, cc, name].filter((part) => part !== undefined).join(':')
  }
  const setting = (settings) => () => command({ type: 'slot.update', slot: filled(), settings: settings() })
  const onLane = (type, fields) => () => {
    const number = filled()
    command({ type, slot: number, lane: laneOf(number), ...fields() })
  }

  function take(type, isAlone = false) {
    const number = type === 'slot.record' ? slot() : filled()
    if (!engine.set.slots[number - 1].pattern) {
      const settings = {
        sync: pick(0, 1, 4, 4, 4),
        fixedLength: pick(0, 0, 4),
        destination: pick(...DESTINATIONS),
      }
      command({ type: 'slot.update', slot: number, settings })
    }
    command({ type, slot: number })
    perform(pick(3, 4, 8))
    // The other hand is busy too.
    for (let count = isAlone ? 0 : pick(0, 0, 1, 3); count > 0; count--) {
      pick(...moves.slice(3), () => command({ type: pick('slot.record', 'slot.overdub'), slot: slot() }))()
      changeInstruments()
      perform(pick(0, 0.3, 2))
    }
    until(nearLine(pick(1, 4), 0.15))
    if (engine.slot(number).recording || engine.slot(number).overdubbing) command({ type, slot: number })
  }

  /** Each is one step to undo, or none. */
  const edits = [
    setting(() => ({ speed: pick(0.5, 1, 1.3, 2) })),
    setting(() => ({ direction: pick(...DIRECTIONS) })),
    setting(() => ({ quantise: { grid: pick(0, 0.25, 0.5), strength: pick(0.5, 1), swing: pick(0, 0.4) } })),
    setting(() => ({ closeSeam: pick(true, false) })),
    setting(() => ({ sync: pick(0, 1, 4) })),
    setting(() => ({ destination: pick(...DESTINATIONS) })),
    () =>
      command({ type: pick('slot.double', 'slot.halve', 'slot.clear', 'slot.duplicate'), slot: filled() }),
    () => command({ type: 'slot.move', slot: filled(), to: slot() }),
    () =>
      command({
        type: 'slot.window',
        slot: filled(),
        window: { start: pick(0, 0.5, 1), end: pick(2, 3, 4) },
      }),
    () =>
      command({
        type: 'set.update',
        fields: { signature: pick({ beats: 3, unit: 4 }, { beats: 4, unit: 4 }, { beats: 6, unit: 8 }) },
      }),
    onLane('lane.update', () => ({
      settings: pick({ smoothing: 0.3 }, { length: pick(1.5, 3) }, { depth: 0.5 }, { muted: true }),
    })),
    onLane('lane.erase', () => ({ start: 0, end: between(0, 2) })),
    onLane('lane.clear', () => ({})),
    () => {
      const [to, { pattern }] = [slot(), engine.set.slots[filled() - 1]]
      log.push([clock.now, `load into ${to}`])
      if (pattern) loadPattern(engine, to, pattern)
    },
  ]
  const edit = () => pick(...edits)()

  function start() {
    if (!leader) return command('transport.play')
    log.push([clock.now, 'FA'])
    engine.midiIn('DAW', [0xfa], clock.now)
    Object.assign(leader, { next: clock.now, ticks: 0 })
    until(clock.now)
  }

  function stop() {
    if (!leader) return command('transport.stop')
    log.push([clock.now, 'FC'])
    engine.midiIn('DAW', [0xfc], clock.now)
  }

  const moves = [
    () => take('slot.record'),
    () => take('slot.record'),
    () => take('slot.overdub'),
    edit,
    edit,
    () => command({ type: pick('slot.play', 'slot.play', 'slot.stop', 'slot.toggle'), slot: filled() }),
    () => command(pick('scene.add', { type: 'scene.launch', scene: pick(1, 2) })),
    () => command(pick('undo', 'undo', 'redo', { type: 'undo', slot: slot() })),
    () =>
      leader
        ? (leader.bpm = pick(100, 120, 133))
        : command({ type: 'transport.tempo', bpm: pick(90, 120, 141) }),
    () =>
      pick(
        () => (perform(4), command('slot.capture')),
        () => (stop(), until(clock.now + 0.7), start()),
      )(),
    setting(() => pick({ muted: random() < 0.3 }, { transpose: pick(0, 3, -5) })),
    () => {
      command({ type: 'set.update', fields: { keepTurning: true } })
      perform(pick(2, 6))
      until(clock.now + pick(0.1, 3))
      command({ type: 'set.update', fields: { keepTurning: false } })
    },
  ]

  const turns = randomTurns(seed, { engine, plan, command, until })
  const changeInstruments = plain || seed % 2 ? () => {} : randomInstruments(seed, { engine, plan, command })
  const gestures = randomGestures(seed, { engine, plan, command, until })
  const clips = !plain && seed % 3 === 0 ? randomClips(seed, { engine, plan, command, until, perform }) : null
  const moveMacros = plain || seed % 3 ? () => {} : randomMacros(seed, { engine, plan, command, until })
  const scenes = randomScenes(seed, { engine, plan, command })
  const launches = () => (plain ? 'fromTop' : turns.pick('inPhase', 'inPhase', 'fromTop'))
  for (const number of SLOTS) command({ type: 'slot.update', slot: number, settings: { launch: launches() } })
  if (leader) {
    command({ type: 'midi.settings', settings: { clockSource: 'midi' } })
    start()
    until(6)
  }
  return {
    sim,
    log,
    watchers,
    scenes,
    until,
    command,
    start,
    stop,
    edit: () => (plain ? edit : turns.pick(edit, clips?.edit ?? turns.turnOnce))(),
    play() {
      if (!plain) turns.setUp()
      changeInstruments()
      changeInstruments()
      take('slot.record')
      for (let count = pick(2, 5, 12); count > 0; count--) {
        if (!plain) turns.perhapsMove()
        if (!plain) gestures.perhapsMove()
        clips?.perhapsMove()
        moveMacros()
        if (!plain && seed % 3 === 0) scenes.perhapsMove()
        changeInstruments()
        pick(...moves)()
        if (random() < 0.7) until(nearLine(pick(1, 4), pick(0, 0.02, 0.2)))
      }
      scenes.leaveSong()
      if (!clock.running) start()
      // Long enough for the hands to let go, and for what waits for a line to happen.
      until(clock.now + (leader ? 15 : 7))
      for (const number of engine.store.order)
        if (engine.slot(number).recording) command({ type: 'slot.record', slot: number })
      for (const number of inUse()) command({ type: 'slot.overdub', slot: number, on: false })
      gestures.forgetHands()
      until(clock.now + 4)
    },
  }
}
