import type { EditCommand } from '../../model/contract/commands'
import { emptyControlLane } from '../../model/pattern/curves'
import { drawCurve, eraseSpan, replaceNotes, retargetLane } from '../../model/pattern/edits'
import { findLane, makeRoomForLanes, putLane } from '../../model/pattern/lanes'
import { emptyNoteLane } from '../../model/pattern/notes'
import { laneKey, MAX_LOOP_LENGTH, type Lane, type Pattern } from '../../model/pattern/pattern'
import { restValue, targetKey } from '../../model/pattern/target'
import { beatsPerBar } from '../../model/set/set'
import { withoutUndefined } from '../../util/objects'
import { UserError } from '../../util/user-error'
import type { SlotEnvironment } from './environment'
import { editPattern, patternToEdit } from './pattern-commands'
import type { Slot } from './slot'
import { holding } from './sync'

const LABELS: Record<EditCommand['type'], string> = {
  'lane.update': 'Lane setting',
  'lane.clear': 'Clear lane',
  'lane.retarget': 'Lane target',
  'lane.add': 'Add lane',
  'lane.draw': 'Draw',
  'lane.erase': 'Erase',
  'lane.notes': 'Edit notes',
}

export function editLane(slot: Slot, command: EditCommand, environment: SlotEnvironment): void {
  if (command.type === 'lane.add') return addLane(slot, command, environment)
  const pattern = patternToEdit(slot)
  const lane = findLane(pattern, command.lane)
  if (!lane) throw new UserError(`Slot ${slot.number} has no such lane any more.`)
  const changed = changeLane(pattern, lane, command)
  if (changed === lane) return
  const lanes = pattern.lanes.flatMap((other) => (other !== lane ? [other] : changed ? [changed] : []))
  const edited = makeRoomForLanes({ ...pattern, lanes })
  if (edited.length > MAX_LOOP_LENGTH) throw new UserError('The lane cannot be made that long.')
  editPattern(
    slot,
    LABELS[command.type],
    edited,
    environment,
    'gesture' in command ? command.gesture : undefined,
  )
}

/** Null removes the lane. */
function changeLane(
  pattern: Pattern,
  lane: Lane,
  command: Exclude<EditCommand, { type: 'lane.add' }>,
): Lane | null {
  switch (command.type) {
    case 'lane.clear':
      return null
    case 'lane.update':
      return { ...lane, settings: { ...lane.settings, ...withoutUndefined(command.settings) } }
    case 'lane.erase':
      return eraseSpan(lane, command)
    case 'lane.notes':
      if (lane.kind !== 'notes') throw new UserError('Notes go in a lane of notes.')
      return replaceNotes(lane, command.remove, command.add, pattern.length)
    case 'lane.draw':
      if (lane.kind !== 'control') throw new UserError('A curve goes in the lane of a control.')
      return drawCurve(lane, command.points, pattern.length)
    case 'lane.retarget':
      if (lane.kind !== 'control')
        throw new UserError('Only the lane of a control can be given another target.')
      if (targetKey(command.target) === laneKey(lane)) return lane
      refuseTwin(pattern, targetKey(command.target))
      return retargetLane(lane, command.target)
  }
}

function addLane(
  slot: Slot,
  { target, midiChannel = 1 }: Extract<EditCommand, { type: 'lane.add' }>,
  { store, router }: SlotEnvironment,
): void {
  const oneBar: Pattern = { unit: 'beats', length: beatsPerBar(store.set.signature), window: null, lanes: [] }
  const pattern = slot.status.phase === 'empty' ? oneBar : patternToEdit(slot)
  const lane = target
    ? emptyControlLane(target, restValue(target) ?? router.valueOf(target) ?? null)
    : emptyNoteLane(midiChannel, null)
  refuseTwin(pattern, laneKey(lane))
  slot.edit(LABELS['lane.add'], holding(putLane(pattern, lane), slot.settings, store.set))
}

function refuseTwin(pattern: Pattern, key: string): void {
  if (findLane(pattern, key))
    throw new UserError('This slot already has a lane for that. Clear it first, or choose another.')
}
