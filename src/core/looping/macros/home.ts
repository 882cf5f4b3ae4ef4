import { isLayer, layerZero } from '../../model/pattern/layers'
import type { ControlLane, Lane, Pattern } from '../../model/pattern/pattern'
import { isContinuous } from '../../model/pattern/target'
import type { Instruments } from '../../model/sound/instruments'
import { canLatch } from '../looper/latch'
import type { SlotBank } from '../slots/bank'
import { editSlot } from '../slots/edits'

const LABEL = 'Knobs home'

/**
 * Stops every knob that loops, as one step to undo. Each goes to where it was before its loop. The lanes are only
 * muted, and the notes play on.
 */
export function bringKnobsHome(bank: SlotBank, instruments: Instruments): void {
  const transaction = {}
  for (const slot of bank.all) {
    if (slot.take || !slot.settings.playing || !slot.audible) continue
    const change = (settingsOf: (lane: ControlLane) => Partial<ControlLane['settings']>): void => {
      const pattern = slot.pattern!
      const lanes = pattern.lanes.map((lane) =>
        loopsKnob(pattern, lane, instruments)
          ? { ...lane, settings: { ...lane.settings, ...settingsOf(lane) } }
          : lane,
      )
      editSlot(slot, LABEL, { pattern: { ...pattern, lanes } }, { transaction })
    }
    if (!slot.pattern!.lanes.some((lane) => loopsKnob(slot.pattern!, lane, instruments))) continue
    slot.looper.settle()
    // A lane goes to the home that it had while it played. One from a take has none yet.
    change((lane) => ({ home: layerZero(lane) }))
    change(() => ({ muted: true }))
  }
}

/** Not a switch, what belongs to the notes, or a setting that never moves. */
function loopsKnob(pattern: Pattern, lane: Lane, instruments: Instruments): lane is ControlLane {
  if (lane.kind !== 'control' || lane.settings.muted || lane.target.kind === 'field') return false
  if (isLayer(lane)) return true
  const moves = lane.values.some((value) => value !== layerZero(lane))
  return moves && isContinuous(lane.target, instruments) && canLatch(pattern, lane.target)
}
