import { emptyControlLane } from '../../src/core/model/pattern/curves'
import { emptySet } from '../../src/core/model/set/set'
import { round } from '../support/engine'

export const channel = (name) => ({ kind: 'channel', name })
export const cc = (number, port = 'Synth') => ({ kind: 'cc', port, midiChannel: 1, number })
const asTarget = (target) => (typeof target === 'string' ? channel(target) : target)

export const moves = (target, from, to, curve = 0) => ({ target: asTarget(target), from, to, curve })
export const turn = (target, value, held = undefined) => ({
  type: 'hand.control',
  target: asTarget(target),
  value,
  held,
})

/** A lane of [beat, value] points, which starts from the first. */
export function lane(target, points, settings = {}) {
  const empty = emptyControlLane(asTarget(target), points[0][1])
  return {
    ...empty,
    settings: { ...empty.settings, ...settings },
    times: Float64Array.from(points, ([time]) => time),
    values: Float64Array.from(points, ([, value]) => value),
  }
}

/** The `slots` of a set in which each list of lanes is a bar that plays. A beat takes half a second. */
export function slotsWith(...lists) {
  return emptySet().slots.map((slot, index) =>
    lists[index]
      ? {
          ...slot,
          sync: 4,
          playing: true,
          rank: index + 1,
          pattern: { unit: 'beats', length: 4, window: null, lanes: lists[index] },
        }
      : slot,
  )
}

/** The last value that the sound was given for a channel, by that time. */
export function heardAt(sim, time, name) {
  sim.until(time)
  const last = sim.events.findLast(
    (event) => event.type === 'value' && event.channel === name && event.time <= time,
  )
  return last && round(last.value, 4)
}

/** A hand's even turn through some values, with one every 20 ms. */
export function stroke(start, target, ...values) {
  return values
    .slice(1)
    .flatMap((to, leg) =>
      Array.from({ length: 10 }, (_, step) => [
        start + 0.02 * (10 * leg + step),
        turn(target, values[leg] + ((to - values[leg]) * (step + 1)) / 10),
      ]),
    )
}
