import { expect, test } from 'vitest'
import { Simulation } from '../../src/core/engine/export/simulate'
import { cycleOf, travelAt } from '../../src/core/model/pattern/motion'
import { diffSets } from '../../src/core/model/set/patch'
import { declaredIn } from '../../src/core/model/set/declared'
import { emptySet } from '../../src/core/model/set/set'
import { parameterNamed } from '../../src/core/model/sound/parameters'
import { modulo } from '../../src/core/util/numbers'
import { decodeJournal, encodeHeader, encodeRecord } from '../../src/main/store/journal-format'
import { seededRandom } from '../midi/random'
import { simulate } from '../support/engine'
import { difference, listen } from './listener'
import { byte, inOrder, note, perform, reopened, update } from './playing'
import { fadeTravels, speedCycles, varies } from './random-gestures'
import { randomShow } from './random-show'

// SEED is the first seed, and RUNS how many to play.
const FIRST = Number(process.env.SEED ?? 1)
const SEEDS = Array.from({ length: Number(process.env.RUNS ?? 32) }, (_, index) => FIRST + index)
// Rare shows: a take closed with its first note, a leader that changes tempo under a free loop, a window that
// leaves a control with no points, and two loops that strike one drone again together.
const RARE_PLAIN = [1347, 1805, 2781, 500629].map((seed) => [seed, { plain: true }])
// With turns: the leading loop is undone and redone in silence, twice; a free loop begins as a leader changes tempo;
// one strikes a synced loop's drone a hair before that ends; and a loop begins where its macro stands.
const RARE_TURNS = [341, 3000259, 2000695, 7001075, 9045]
// A value that comes to rest unseen: as a layer fades, as one is made, under a preset, and the morph's own and its rests.
const RARE_RESTS = [20043, 20235, 20366, 20301, 20187]
// A preset over a lane that waits for a note, and a bank select to a synthesiser that undo removes.
const RARE_SOUNDS = [30076, 30006]
// Undone and redone: a macro that moves a macro, and the move of a clip that has been launched since.
const RARE_UNDOS = [40167, 41271]
const RARE = [
  ...RARE_PLAIN,
  ...[...RARE_TURNS, ...RARE_RESTS, ...RARE_SOUNDS, ...RARE_UNDOS].map((seed) => [seed, {}]),
]
const SHOWS = [...SEEDS.map((seed) => [seed, {}]), ...(process.env.SEED ? [] : RARE)]

function playingLoops({ engine }) {
  return engine.live.slots.flatMap(({ motion }, index) => {
    const { pattern, direction } = engine.set.slots[index]
    if (!motion) return []
    const perSecond = motion.speed * (motion.unit === 'beats' ? engine.clock.tempo / 60 : 1)
    const travel = travelAt(motion, motion.unit === 'beats' ? engine.clock.beat : engine.clock.now)
    const cycles = [
      cycleOf(pattern, direction),
      ...pattern.lanes.flatMap(({ settings }) => settings.length ?? []),
    ]
    return [
      {
        perSecond,
        travel,
        cycles: [...cycles, ...speedCycles(pattern, direction)],
        fades: fadeTravels(pattern),
        varies: varies(pattern),
      },
    ]
  })
}

const fullCycle = (loops) =>
  Math.max(
    4,
    ...loops.flatMap(({ cycles, fades, perSecond }) =>
      [...cycles, ...fades].map((cycle) => cycle / perSecond),
    ),
  )

/** How long after Play the loops lie as they did while playing on: at least `least`, or undefined if they never do. */
function timeToMeet(playingOn, restarted, least) {
  if (playingOn.length !== restarted.length) return undefined
  if (playingOn.length === 0) return least
  const lagOf = (index) => (playingOn[index].travel - restarted[index].travel) / playingOn[index].perSecond
  const period = playingOn[0].cycles[0] / playingOn[0].perSecond
  for (let time = least + modulo(lagOf(0) - least, period); time < 1000; time += period) {
    const meets = playingOn.every(({ cycles, perSecond, varies }, index) =>
      (varies ? [1e6] : cycles).every(
        (cycle) => modulo(lagOf(index) - time + 1e-5, cycle / perSecond) < 2e-5,
      ),
    )
    if (meets) return time
  }
}

/** Takes back up to `count` steps, and after a pause does them again. */
function undoAndRedo({ sim: { engine }, command, until }, count, seconds) {
  let undone = 0
  for (; undone < count && engine.live.history.undo; undone++) command('undo')
  until(engine.clock.now + seconds)
  for (; undone > 0; undone--) command('redo')
}

/** Plays another engine from the top. */
function fromPlay(sim, seconds) {
  const { values } = sim.engine.soundState()
  sim.at(0, 'transport.play')
  sim.until(seconds)
  return (start) => listen(sim.events, start, seconds - start, values)
}

/**
 * A set brings back the controls that its loops move, every parameter, and the controls that an instrument
 * answers to once that plays. Hardware keeps its own.
 */
const broughtBackIn = (hearing, set) => (name, time) => {
  const [receiver] = name.split(' ')
  const isAnsweredTo = /^(keys|bass|pad|soundFont)\d* .* CC (1|74)$/.test(name)
  const plays = hearing.notes.some((note) => note.name.startsWith(`${receiver} `) && note.time <= time)
  return (
    parameterNamed(name, declaredIn(set)) ||
    hearing.controls.get(name)?.[0][0] <= time ||
    (isAnsweredTo && plays)
  )
}

test.each(SHOWS)(
  'show %i sounds the same after Stop and Play, opening, recovery, export, undo and redo',
  async (seed, options) => {
    const show = await randomShow(seed, options)
    const { sim } = show
    const { engine } = sim
    const journal = [
      encodeHeader(),
      encodeRecord({ path: null, patches: [diffSets(emptySet(), engine.set) ?? {}] }),
    ]
    engine.updates.startFrom(engine.set)
    show.watchers.push(() => {
      const patch = engine.takeUpdate()?.set
      if (patch) journal.push(encodeRecord({ path: null, patches: [patch] }))
    })
    show.watchers.push(() => {
      // No loop is silent that the set says is playing, nor the other way round.
      engine.live.slots.forEach(({ phase }, index) => {
        const { playing } = engine.set.slots[index]
        const isWrong =
          phase === 'ready'
            ? engine.clock.running
            : ['playing', 'overdubbing'].includes(phase) && !(playing && engine.clock.running)
        if (isWrong) throw new Error(`Slot ${index + 1} is ${phase} at ${engine.clock.now}`)
      })
    })
    show.play()
    const end = engine.clock.now
    const cycle = fullCycle(playingLoops(sim))
    // By then, whatever was held or gliding when the hands let go has been played afresh.
    const start = end + 5 + 2 * cycle
    show.until(start)
    const loops = playingLoops(sim)
    const recovered = await simulate(decodeJournal(Buffer.concat(journal)).set)
    const savedInPlay = await reopened(sim)
    show.until(start + cycle)
    const playingOn = listen(sim.events, start, cycle)
    const differences = {}

    show.stop()
    show.until(engine.clock.now + 1.3)
    undoAndRedo(show, seed % 4, 0)
    const { set } = engine
    const savedInSilence = await reopened(sim)
    const played = engine.clock.now
    show.start()
    const lag = timeToMeet(loops, playingLoops(sim), 2 * cycle)
    if (lag === undefined) differences.phases = 'the loops never lie as they did'
    else {
      show.until(played + lag + cycle)
      differences.stopAndPlay = difference(playingOn, listen(sim.events, played + lag, cycle))
      for (const [name, other] of Object.entries({ savedInPlay, recovered })) {
        const hearing = fromPlay(other, lag + cycle)(lag)
        differences[name] = difference(playingOn, hearing, { compares: broughtBackIn(hearing, set) })
      }
    }

    // From the very first moment, these three have to agree.
    show.until(Math.max(engine.clock.now, played + cycle))
    const restarted = listen(sim.events, played, cycle)
    const opened = fromPlay(savedInSilence, cycle)(0)
    const simulation = await Simulation.create(set, { kind: 'set' })
    const exported = listen(simulation.until(cycle), 0, cycle, simulation.soundState.values)
    const compares = broughtBackIn(opened, set)
    differences.opened = difference(restarted, opened, {
      from: -1e-3,
      compares: (name, time) => time > -1e-4 && compares(name, time),
    })
    differences.exported = difference(opened, exported, { from: -1e-3, compares: (_, time) => time > -1e-4 })

    const again = await randomShow(seed, options)
    again.play()
    undoAndRedo(again, seed % 3, 0.2)
    const { store } = again.sim.engine
    const lastStep = store.nextStep('undo')
    again.edit()
    again.until(end + 4.5)
    if (store.nextStep('undo') !== lastStep) again.command('undo')
    again.until(start + cycle)
    // A control that only the edit moved stays where it was left, as when any loop stops.
    const isLooped = (name) => playingOn.controls.get(name)?.at(-1)[0] > 0
    differences.undone = difference(playingOn, listen(again.sim.events, start, cycle), { compares: isLooped })

    if (process.env.SEED && SEEDS.length === 1)
      console.log(
        again.log
          .filter(([, step]) => process.env.ALL || !/^[89A-E]. |hand/.test(step.type ?? step))
          .map(([time, step]) => `${time.toFixed(4)} ${JSON.stringify(step)}`)
          .join('\n'),
        { end, start, cycle, played, lag },
      )
    const found = Object.entries(differences).flatMap(([name, text]) => (text ? `${name}: ${text}` : []))
    expect(found.length, found.join('; ')).toBe(0)
  },
)

test.each(SEEDS)('take %i, played and closed around the lines, comes back note for note', async (seed) => {
  const random = seededRandom(seed)
  const around = (time, slack) => time + (2 * random() - 1) * slack
  const [sync, bars] = [[0, 1, 4][seed % 3], 1 + (seed % 2)]
  const beats = Array.from({ length: 4 * bars }, (_, beat) => beat).filter(
    (beat) => beat === 0 || random() < 0.7,
  )
  const notes = beats.map((beat) => note(around(2 + beat / 2, 0.04), 0.05 + random() * 0.4, byte(40 + beat)))
  const closedAt = Math.max(around(2 + 2 * bars, 0.12), notes.at(-1)[0][0] + 0.01)
  const sim = perform(await simulate({ metronome: true }), [
    [0, update({ sync })],
    [0, 'slot.record'],
    ...inOrder(...notes, [[closedAt, 'slot.record']]),
    [20, 'transport.stop'],
    [30, 'transport.play'],
  ])
  sim.until(45)
  const [top, length] = sync > 0 ? [2, 2 * bars] : [notes[0][0][0], closedAt - notes[0][0][0]]
  const from = (sender) => sim.events.filter((event) => event.from === sender)
  const pass = (sender, start) => listen(from(sender), start - 0.1, length)
  const played = pass('input', top)
  for (const start of [top + 2 * length, 30 + length])
    expect(difference(played, pass('slot 1', start))).toBeNull()
  // On Play only a first note that was early is any different: it comes at once.
  expect(pass('slot 1', 30).notes.map(({ name }) => name)).toEqual(played.notes.map(({ name }) => name))
})
