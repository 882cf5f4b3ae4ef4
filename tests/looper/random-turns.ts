import { seededRandom } from '../midi/random'
import { byte, CUTOFF } from './playing'

const STEP_SECONDS = 0.04

/** The steps that put a knob at a share of its travel. `held` is for a pointer. */
const KNOBS = [
  (time, share) => [[time, `B0 4A ${byte(Math.round(share * 127))}`]],
  (time, share) => [
    [time, `B0 01 ${byte(Math.round(share * 16383) >> 7)}`],
    [time + 0.001, `B0 21 ${byte(Math.round(share * 16383) & 127)}`],
  ],
  (time, share) => [[time, { type: 'hand.control', target: CUTOFF, value: 100 * 80 ** share }]],
  (time, share, held) => [[time, { type: 'hand.control', target: CUTOFF, value: 100 * 80 ** share, held }]],
]

/** The part of a random show that uses Keep turning. Its turns go on while the show does other things. */
export function randomTurns(seed: number, { engine, plan, command, until }) {
  const random = seededRandom(seed + 1e9)
  const between = (low, high) => low + random() * (high - low)
  const pick = (...choices) => choices[Math.floor(random() * choices.length)]
  const { clock } = engine
  const update = (fields) => command({ type: 'set.update', fields })

  /** Plans a turn through some shares of a knob's travel, with a rest at each turning point. Returns its end. */
  function turn(start, path, seconds, rest = 0) {
    const knob = pick(...KNOBS)
    const count = Math.ceil(seconds / STEP_SECONDS / (path.length - 1))
    let time = start
    for (const [leg, to] of path.slice(1).entries()) {
      if (leg > 0) time += rest
      for (let step = 0; step < count; step++, time += STEP_SECONDS)
        plan(knob(time, path[leg] + ((to - path[leg]) * step) / count, true))
    }
    plan(knob(time, path.at(-1), false))
    return time
  }

  const ends = () => pick([between(0, 0.3), between(0.6, 1)], [between(0.7, 1), between(0, 0.4)])
  const soon = () => clock.now + between(0.01, 0.4)
  const oneWay = (start = soon()) => turn(start, ends(), between(0.2, 1.2))

  function thereAndBack(start = soon(), rest = pick(0, 0, 0.7)) {
    const [from, to] = ends()
    return turn(start, [from, to, pick(from, (from + to) / 2)], between(0.3, 2), rest)
  }

  function loopThat() {
    const time = oneWay() + pick(0.2, 0.8, 3)
    plan([[time, { type: 'turning.loop' }]])
    return time
  }

  function loopWhileHeld() {
    const press = soon()
    const turned = Array.from({ length: pick(1, 2) }, () =>
      pick(oneWay, thereAndBack)(press + between(0, 0.3), 0),
    )
    const release = Math.max(...turned) + between(-0.1, 0.4)
    plan([
      [press, { type: 'turning.hold', on: true }],
      [release, { type: 'turning.hold', on: false }],
    ])
    return release
  }

  function setUp() {
    update({
      keepTurning: random() < 0.8,
      turning: { needsReturn: random() < 0.7, length: pick('bars', 'beats') },
      metronome: random() < 0.2,
    })
  }

  const gestures = [thereAndBack, thereAndBack, oneWay, loopThat, loopWhileHeld]

  return {
    pick,
    setUp() {
      setUp()
      if (random() < 0.2) until(pick(...gestures)() + 1)
    },
    perhapsMove() {
      if (random() < 0.1) setUp()
      if (random() < 0.3) command({ type: 'slot.select', slot: pick(1, 2, 3, 4) })
      if (random() < 0.1) command({ type: 'slot.update', settings: { launch: pick('inPhase', 'fromTop') } })
      if (random() < 0.4) return
      // The show goes on in mid-turn, in the rest after it, or once it has ended.
      until(Math.max(clock.now, pick(...gestures)() + pick(-0.3, 0.3, 1, 1, 2.5)))
    },
    /** One step to undo, or none. It is over in 4 s. */
    turnOnce() {
      update({ keepTurning: true })
      pick(oneWay, () => thereAndBack(soon(), 0))()
    },
  }
}
