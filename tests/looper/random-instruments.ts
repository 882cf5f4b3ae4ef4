import { instrumentIds } from '../../src/core/model/sound/instruments'
import { parametersOf } from '../../src/core/model/sound/parameters'
import { presetsOf } from '../../src/core/model/sound/presets'
import { fromFraction } from '../../src/core/util/range'
import { seededRandom } from '../midi/random'

/** The part of a random show that chooses, shares, turns and removes instruments. */
export function randomInstruments(seed: number, { engine, plan, command }) {
  const random = seededRandom(seed + 2e9)
  const pick = (...choices) => choices[Math.floor(random() * choices.length)]
  const slot = () => pick(1, 2, 3, 4)
  const id = () => pick(...instrumentIds(engine.set.instruments).slice(-4))
  const sound = (type = pick('keys', 'bass', 'pad', 'soundFont')) => ({ type, ...pick(...presetsOf(type)) })

  /** A knob of the selected slot's instrument, while the show goes on. */
  function turn() {
    const { slots, selectedSlot, instruments } = engine.set
    const [parameter] = parametersOf(slots[selectedSlot - 1].destination.instrument, instruments)
    if (!parameter) return
    const target = { kind: 'channel', name: parameter.name }
    plan(
      Array.from({ length: 20 }, (_, step) => [
        engine.clock.now + 0.1 + step * 0.04,
        { type: 'hand.control', target, value: fromFraction(parameter, Math.abs(step / 12 - 0.8)) },
      ]),
    )
  }

  const choose = () => command({ type: 'instrument.choose', slot: slot(), sound: sound() })
  const moves = [
    choose,
    choose,
    turn,
    turn,
    () => command({ type: 'instrument.share', slot: slot(), id: id() }),
    () => command({ type: 'instrument.remove', id: id() }),
    () => command({ type: 'instrument.preset', id: 'bass', values: sound('bass').values }),
    () => command({ type: 'instrument.audition', sound: sound() }),
  ]
  return () => pick(...moves)()
}
