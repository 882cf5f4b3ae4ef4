import type { Gesture } from '../../model/pattern/gesture'
import { isLayer } from '../../model/pattern/layers'
import type { ControlLane, Pattern } from '../../model/pattern/pattern'
import { isMidiControl, portOfTarget, targetKey, type ControlTarget } from '../../model/pattern/target'
import { arrivalKey, type Route } from './route'

// One control can go by several targets: on another channel where the slot has one of its own, and with or without
// the name of its port. In a pattern it has one lane all the same.

/** The lane that plays the same control as `target` on that route. Layers do not count, and one that has the very target comes first. */
export function laneReaching(
  pattern: Pattern | null,
  route: Route,
  target: ControlTarget,
): ControlLane | undefined {
  const key = arrivalKey(route, target)
  const lanes = (pattern?.lanes ?? []).filter(
    (lane): lane is ControlLane =>
      lane.kind === 'control' &&
      !isLayer(lane) &&
      lane.target.kind === target.kind &&
      arrivalKey(route, lane.target) === key,
  )
  return lanes.find((lane) => targetKey(lane.target) === targetKey(target)) ?? lanes[0]
}

interface FirstMove {
  readonly hand: string
  readonly played: ControlTarget
  readonly stored: ControlTarget
}

/** For one recording. It gives each control the target of its lane, or else the one with which it was first moved. */
export class LaneTargets {
  private readonly firstMoves = new Map<string, FirstMove>()
  /** By hand and `targetKey`. */
  private readonly chosen = new Map<string, ControlTarget>()

  /** `pattern` is what is being recorded over. */
  constructor(
    readonly route: Route,
    private readonly pattern: Pattern | null = null,
  ) {}

  toStored<Played extends Gesture>(gesture: Played, hand: string): Played {
    if (gesture.type !== 'control' || !isMidiControl(gesture.target) || this.route.to.kind !== 'port')
      return gesture
    const name = `${hand} ${targetKey(gesture.target)}`
    let target = this.chosen.get(name)
    if (!target) this.chosen.set(name, (target = this.choose(gesture.target, hand)))
    return { ...gesture, target }
  }

  private choose(played: ControlTarget, hand: string): ControlTarget {
    const key = arrivalKey(this.route, played)
    const first = this.firstMoves.get(key)
    // A controller that sends it on several channels, as MPE does, means each for the notes on that channel.
    if (first?.hand === hand && !portOfTarget(first.played) && !portOfTarget(played)) return played
    const stored = laneReaching(this.pattern, this.route, played)?.target ?? first?.stored ?? played
    if (!first) this.firstMoves.set(key, { hand, played, stored })
    return stored
  }
}
