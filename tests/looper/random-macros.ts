import { laneKey } from '../../src/core/model/pattern/pattern'
import { seededRandom } from '../midi/random'
import { cc, channel, moves, stroke } from './macro-sets'

const NAMES = ['a', 'b', 'c']
const KNOBS = [
  ['bass.cutoff', 100, 8000],
  ['bass.drive', 0, 100],
  ['keys.pan', -100, 100],
  [cc(74), 0, 127],
]

/** The part of a random show that uses macros, the morph and layers. It returns a function that perhaps makes one move. */
export function randomMacros(seed: number, { engine, plan, command, until }) {
  const random = seededRandom(seed + 3e9)
  const pick = (...choices) => choices[Math.floor(random() * choices.length)]
  const { clock } = engine
  const name = () => pick(...engine.set.macros.map((macro) => macro.name)) ?? 'a'
  const macro = () => [pick(`macro.${name()}`, `macro.${name()}`, 'scene.morph'), 0, 100]
  const within = ([, min, max]) => Math.round(min + random() * (max - min))
  const target = (knob = pick(...KNOBS, macro())) => moves(knob[0], within(knob), within(knob), pick(0, 0, 3))

  function turn(knob, comesBack) {
    const [from, to] = [within(knob), within(knob)]
    const steps = stroke(clock.now + 0.01, knob[0], from, to, ...(comesBack ? [from] : []))
    plan(steps)
    until(steps.at(-1)[0] + pick(0, 0.7, 2.5))
  }

  function setUp() {
    for (const each of NAMES.slice(0, pick(1, 2, 3)))
      command({ type: 'macro.set', name: each, targets: KNOBS.filter(() => random() < 0.5).map(target) })
  }

  function chooseMorph() {
    while (engine.set.scenes.length < 2) command('scene.add')
    for (const scene of [1, 2, pick(1, 2)]) {
      const { target: held, to } = target()
      command({ type: 'scene.value', scene, target: held, value: to })
    }
    command({ type: 'scene.morph', morph: pick({ from: 1, to: 2 }, { from: 2, to: 1 }, null) })
  }

  function changeMode() {
    const slot = pick(...engine.set.slots.flatMap(({ pattern }, index) => (pattern ? index + 1 : []))) ?? 1
    const lane = pick(
      ...(engine.set.slots[slot - 1].pattern?.lanes.filter(({ kind }) => kind === 'control') ?? []),
    )
    if (lane)
      command({
        type: 'lane.update',
        slot,
        lane: laneKey(lane),
        settings: { mode: pick('add', 'add', 'set') },
      })
  }

  function loop(knob) {
    command({ type: 'set.update', fields: { keepTurning: true } })
    turn(knob, true)
  }

  const steps = [
    () => turn(macro(), false),
    () => loop(macro()),
    () => loop(macro()),
    () => (command({ type: 'turning.layer', on: true }), loop(pick(...KNOBS, macro()))),
    () => (command({ type: 'turning.layer', on: true }), loop(pick(...KNOBS))),
    changeMode,
    chooseMorph,
    () => command({ type: 'macro.target', name: name(), ...target() }),
    () => {
      command({ type: 'macro.learn', name: name() })
      turn(pick(...KNOBS), false)
      command({ type: 'macro.learn', name: null })
    },
    () =>
      command(
        pick(
          { type: 'macro.rename', name: name(), to: pick(...NAMES, 'd') },
          { type: 'macro.drop', name: name(), target: channel('bass.cutoff') },
          { type: 'macro.delete', name: name() },
          'knobs.home',
        ),
      ),
  ]
  setUp()
  if (random() < 0.5) chooseMorph()
  return () => random() < 0.7 && pick(...steps)()
}
