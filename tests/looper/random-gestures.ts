import { cycleOf } from '../../src/core/model/pattern/motion'
import { laneKey } from '../../src/core/model/pattern/pattern'
import { seededRandom } from '../midi/random'

/** The travels after which the lanes that have a speed repeat. */
export const speedCycles = (pattern, direction) =>
  pattern.lanes
    .filter(({ settings }) => settings.speed !== 1)
    .map((lane) => cycleOf(pattern, direction, lane))

/** Within twice these travels, the lanes that fade have died away. */
export const fadeTravels = (pattern) =>
  pattern.lanes
    .filter(({ settings }) => settings.fade > 0)
    .map((lane) => 3 * cycleOf(pattern, 'forward', lane))

/** Such a loop lies as it did only at the very same travel. */
export const varies = ({ lanes }) => lanes.some(({ settings }) => settings.vary > 0)

/** The part of a random show that plays the lanes: their speed, fade, trigger, takes, blend and vary. */
export function randomGestures(seed: number, { engine, plan, command, until }) {
  const random = seededRandom(seed + 25e8)
  const pick = (...choices) => choices[Math.floor(random() * choices.length)]
  const anyLane = () =>
    pick(
      ...engine.set.slots.flatMap(({ pattern }, index) =>
        (pattern?.lanes ?? []).flatMap((lane) =>
          lane.kind === 'control'
            ? Array(lane.takes.length > 0 ? 4 : 1).fill({ slot: index + 1, lane: laneKey(lane) })
            : [],
        ),
      ),
    )
  const setting = (settings) => (lane) => command({ type: 'lane.update', ...lane, settings: settings() })

  function turn() {
    const knob = pick('depth', 'offset', 'speed', 'blend', 'vary')
    const [start, from] = [engine.clock.now, 0.6 + random() * 0.2]
    const steps = Array.from({ length: 8 }, (_, step) => [
      start + step / 30,
      { type: 'gesture.turn', knob, value: from + step / 50, gesture: `${start}` },
    ])
    plan(steps)
    until(start + 0.3)
  }

  const moves = [
    setting(() => ({ speed: pick(0.5, 1, 1.5, 4) })),
    // Play begins a fade afresh, so only one that is soon over can be compared with playing on.
    setting(() => ({ fade: pick(0, 0.9, 1) })),
    setting(() => ({
      trigger: pick(null, { slot: null, pitch: null }, { slot: pick(1, 2, 3), pitch: null }),
    })),
    setting(() => ({ blend: pick(0.3, 1, 1.5) })),
    setting(() => ({ vary: pick(0, 0.4, 1) })),
    (lane) => command({ type: pick('lane.keepBlend', 'lane.keepBlend', 'lane.clearTakes'), ...lane }),
    () => command(pick('gesture.vary', { type: 'gesture.step', by: pick(1, -1) })),
    turn,
  ]

  /**
   * Play cannot know what hands did before it: their last note, whose pass a triggered lane holds the end of, or where
   * they put a knob whose lane had died away.
   */
  function forgetHands() {
    for (const [index, { pattern }] of engine.set.slots.entries())
      for (const lane of pattern?.lanes ?? []) {
        const { trigger, vary, fade } = lane.settings
        const change = (settings) => setting(() => settings)({ slot: index + 1, lane: laneKey(lane) })
        const struck = () => engine.live.slots[index].laneStarts[laneKey(lane)]?.struck
        if (fade > 0) change({ fade: 0 })
        if (fade > 0 && !trigger) change({ fade })
        if (!trigger || vary === 0) continue
        const before = struck()
        until(engine.clock.now + 4)
        if (struck() === before) change({ vary: 0 })
      }
  }

  return {
    forgetHands,
    perhapsMove() {
      for (let count = seed % 3 ? pick(0, 1, 2) : 0; count > 0 && anyLane(); count--)
        pick(...moves)(anyLane())
    },
  }
}
