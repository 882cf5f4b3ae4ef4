// With Latch, a control that is overdubbed stays at its last value until the overdub ends.
import { emptyControlLane } from '../../model/pattern/curves'
import { isVelocityPrefix, ownersOf } from '../../model/pattern/expression'
import type { Pattern } from '../../model/pattern/pattern'
import { restValue, targetKey, type ControlTarget } from '../../model/pattern/target'
import type { PlayerOutput } from './player-output'

/** Not what springs back or belongs to one note: that would wipe the expression of all the loop's other notes. */
export function canLatch(pattern: Pattern, target: ControlTarget): boolean {
  if (restValue(target) !== undefined || isVelocityPrefix(target)) return false
  // In MPE, notes are not on the first channel.
  return !(
    target.kind === 'cc' &&
    target.midiChannel > 1 &&
    ownersOf(pattern, emptyControlLane(target, null))
  )
}

/** Plays a latched control's value in place of the old curve, which still lies ahead of the playhead. */
export function withLatch(
  output: PlayerOutput,
  latchedValue: (target: ControlTarget) => number | undefined,
): PlayerOutput {
  /** Each goes out once, or the two bytes of a pair would call for each other again and again. */
  const sent = new Map<string, number>()
  return {
    key: (gesture, endDueNotes) => output.key(gesture, endDueNotes),
    tone: (tone) => output.tone(tone),
    releaseTones: () => output.releaseTones(),
    layer: (lane, distance) => output.layer(lane, distance),
    releaseLayer: (lane) => output.releaseLayer(lane),
    control(target, value, restored) {
      const latched = latchedValue(target)
      if (latched === undefined) {
        if (sent.size > 0) sent.delete(targetKey(target))
        output.control(target, value, restored)
      } else if (latched !== sent.get(targetKey(target))) {
        sent.set(targetKey(target), latched)
        output.control(target, latched, true)
      }
    },
    releaseControl(target, home) {
      sent.delete(targetKey(target))
      output.releaseControl(target, home)
    },
  }
}
