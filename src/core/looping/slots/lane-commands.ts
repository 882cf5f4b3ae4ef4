import type { EditCommand } from '../../model/contract/commands'
import { controlNames, editNamedLane } from '../../model/named-lanes'
import { emptyControlLane } from '../../model/pattern/curves'
import { fromOnset, withBlendKept } from '../../model/pattern/earlier-takes'
import { drawCurve, eraseSpan, findNotes, replaceNotes, retargetLane } from '../../model/pattern/edits'
import { moveExpression, type NoteMove } from '../../model/pattern/expression'
import { groupOf, groupTime, sharedSettings } from '../../model/pattern/groups'
import { findLane, makeRoomForLanes, numberLayers, placeCurve, putLane } from '../../model/pattern/lanes'
import { isLayer } from '../../model/pattern/layers'
import { leadInOnStart } from '../../model/pattern/lead-in'
import { emptyNoteLane, noteAt } from '../../model/pattern/notes'
import { phaseAtSpeed } from '../../model/pattern/passes'
import {
  gestureSettingIn,
  laneKey,
  loopSpan,
  MAX_LOOP_LENGTH,
  NO_TAKES,
  type ControlLane,
  type Lane,
  type LaneSettings,
  type NoteLane,
  type Pattern,
  type Span,
} from '../../model/pattern/pattern'
import { restValue, targetKey, type ControlTarget } from '../../model/pattern/target'
import { beatsPerBar } from '../../model/set/set'
import type { Instruments } from '../../model/sound/instruments'
import { firstAfter, firstAtOrAfter, partitionPoint } from '../../util/numbers'
import { withoutUndefined } from '../../util/objects'
import { UserError } from '../../util/user-error'
import { travelNow } from '../looper/playhead'
import { laneReaching } from '../router/lane-targets'
import { editPattern, editSlot, patternAndSync, patternToEdit } from './edits'
import type { Slot } from './slot'

type LaneEdit = Exclude<EditCommand, { type: 'lane.add' }>
type LaneUpdate = Extract<EditCommand, { type: 'lane.update' }>

const TWIN_LANE = 'This slot already has a lane for that. Clear it first, or choose another.'

const LABELS: Record<EditCommand['type'], string> = {
  'lane.update': 'Lane setting',
  'lane.clear': 'Clear lane',
  'lane.keepBlend': 'Keep blend',
  'lane.clearTakes': 'Clear takes',
  'lane.retarget': 'Lane target',
  'lane.add': 'Add lane',
  'lane.draw': 'Draw',
  'lane.erase': 'Erase',
  'lane.notes': 'Edit notes',
}

export function editLane(slot: Slot, command: EditCommand): void {
  if (command.type === 'lane.add') return addLane(slot, command)
  const edited = patternAfter(slot, command)
  if (edited)
    editPattern(slot, LABELS[command.type], edited, 'gesture' in command ? command.gesture : undefined)
}

/** For a script, which may do this on every beat. So it is playing, and no step to undo. */
export function playLane(slot: Slot, lane: string, settings: Partial<LaneSettings>): void {
  const pattern = patternAfter(slot, { type: 'lane.update', lane, settings, gesture: 'script' })
  if (pattern) slot.update({ pattern })
}

/** Undefined if nothing changes. */
function patternAfter(slot: Slot, given: LaneEdit): Pattern | undefined {
  const before = patternToEdit(slot)
  if (!findLane(before, given.lane)) throw new UserError(`Slot ${slot.number} has no such lane any more.`)
  const pattern = readyFor(slot, before, given)
  const lane = findLane(pattern, given.lane)!
  const command = given.type === 'lane.update' ? withPhase(slot, pattern, lane, given) : given
  if (command.type === 'lane.retarget' && !isLayer(lane)) refuseTwin(slot, pattern, command.target, lane)
  if (command.type === 'lane.update' && command.settings.mode === 'set' && isLayer(lane))
    refuseTwin(slot, pattern, (lane as ControlLane).target)
  const [{ midi }, instruments] = [slot.environment.store.set, slot.environment.router.declared]
  const names = controlNames(midi, slot.settings.destination)
  const edited = makeRoomForLanes(
    numberLayers(
      editNamedLane(pattern, lane, command, names, instruments) ??
        editedPattern(pattern, lane, command, instruments),
    ),
  )
  if (edited === before) return undefined
  if (edited.length > MAX_LOOP_LENGTH) throw new UserError('The lane cannot be made that long.')
  return edited
}

/** What is drawn on or erased is what is heard, and a lane that is given a trigger begins where its movement does. */
function readyFor(slot: Slot, pattern: Pattern, command: LaneEdit): Pattern {
  const lane = findLane(pattern, command.lane)!
  if (command.type === 'lane.draw' || command.type === 'lane.erase' || command.type === 'lane.keepBlend')
    return withBlendKept(pattern, lane, slot.environment.router.declared, slot.settings.direction)
  if (command.type !== 'lane.update' || !command.settings.trigger || lane.kind !== 'control') return pattern
  const members = groupOf(pattern, lane) as ControlLane[]
  return members.map((member) => fromOnset(member, loopSpan(pattern, member))).reduce(putLane, pattern)
}

/** A speed that is turned goes on from where the curve is. One that is chosen puts the lane back in step with its loop. */
function withPhase(slot: Slot, pattern: Pattern, lane: Lane, command: LaneUpdate): LaneUpdate {
  const { speed, phase } = command.settings
  if (speed === undefined || phase !== undefined) return command
  const motion = command.gesture !== undefined && slot.playing && slot.looper.player.motion
  const kept = motion ? phaseAtSpeed(pattern, lane, speed, travelNow(slot.environment.clock, motion)) : 0
  return { ...command, settings: { ...command.settings, phase: kept } }
}

/** An edit also reaches the lanes that belong with this one: a value's other byte, or a note's own expression. */
function editedPattern(pattern: Pattern, lane: Lane, command: LaneEdit, instruments: Instruments): Pattern {
  const changes = new Map(
    groupOf(pattern, lane).map((member) => [
      member,
      changeMember(pattern, member, lane, command, instruments),
    ]),
  )
  if ([...changes].every(([member, changed]) => member === changed)) return pattern
  const carried = lane.kind === 'notes' ? moveExpression(pattern, lane, noteMoves(lane, command)) : pattern
  return {
    ...carried,
    lanes: carried.lanes.flatMap((other) => (changes.has(other) ? (changes.get(other) ?? []) : other)),
  }
}

function changeMember(
  pattern: Pattern,
  member: Lane,
  lane: Lane,
  command: LaneEdit,
  instruments: Instruments,
): Lane | null {
  const group = groupOf(pattern, lane)
  if (command.type === 'lane.erase' && group.length > 1) return eraseValues(group, member, lane, command)
  if (member === lane || command.type === 'lane.clear' || command.type === 'lane.clearTakes')
    return changeLane(pattern, member, command, instruments)
  if (command.type !== 'lane.update') return member
  const settings = sharedSettings(command.settings)
  if (Object.keys(settings).length === 0) return member
  return changeLane(pattern, member, { ...command, settings }, instruments)
}

/** Erases from `member` its byte of each value that is erased from `lane`, even if that byte lies just outside the span. */
function eraseValues(group: readonly Lane[], member: Lane, lane: Lane, span: Span): Lane {
  const [first, rest] = [firstAtOrAfter(lane.times, span.start), firstAfter(lane.times, span.end)]
  const start = Math.min(span.start, rest > first ? groupTime(group, lane, first) : Infinity)
  const indexAfter = (isBefore: (time: number) => boolean): number =>
    partitionPoint(member.times.length, (index) => isBefore(groupTime(group, member, index)))
  const [from, to] = [indexAfter((time) => time < start), indexAfter((time) => time <= span.end)]
  return to > from ? eraseSpan(member, { start: member.times[from]!, end: member.times[to - 1]! }) : member
}

/** With as many notes added as removed, each moves to the place of its counterpart. */
function noteMoves(lane: NoteLane, command: LaneEdit): NoteMove[] {
  if (command.type === 'lane.erase') {
    const first = firstAtOrAfter(lane.times, command.start)
    const erased = lane.times.subarray(first, firstAfter(lane.times, command.end))
    return Array.from(erased, (_, index) => ({ from: noteAt(lane, first + index), to: null }))
  }
  if (command.type !== 'lane.notes') return []
  const { remove, add } = command
  return remove.flatMap((name, place) =>
    [...findNotes(lane, [name])].map((index) => ({
      from: noteAt(lane, index),
      to: add.length === remove.length ? add[place]!.time : null,
    })),
  )
}

/** Null removes the lane. */
function changeLane(pattern: Pattern, lane: Lane, command: LaneEdit, instruments: Instruments): Lane | null {
  switch (command.type) {
    case 'lane.clear':
      return null
    case 'lane.update': {
      const stray = lane.kind !== 'control' && gestureSettingIn(command.settings)
      if (stray) throw new UserError(`Only the lane of a control has a ${stray}.`)
      const kept = lane.kind === 'notes' && command.settings.length ? leadInOnStart(pattern, lane) : lane
      return { ...kept, settings: { ...lane.settings, ...withoutUndefined(command.settings) } }
    }
    case 'lane.keepBlend':
      return lane
    case 'lane.clearTakes':
      if (lane.kind !== 'control' || lane.takes.length === 0) return lane
      return { ...lane, takes: NO_TAKES, settings: { ...lane.settings, blend: 0 } }
    case 'lane.erase':
      return eraseSpan(lane, command)
    case 'lane.notes':
      if (lane.kind !== 'notes') throw new UserError('Notes go in a lane of notes.')
      return replaceNotes(lane, command.remove, command.add, pattern.length)
    case 'lane.draw':
      if (lane.kind !== 'control') throw new UserError('A curve goes in the lane of a control.')
      return drawCurve(lane, command.points, pattern.length, instruments)
    case 'lane.retarget':
      if (lane.kind !== 'control')
        throw new UserError('Only the lane of a control can be given another target.')
      if (targetKey(command.target) === targetKey(lane.target)) return lane
      return retargetLane(lane, command.target, instruments)
  }
}

function addLane(slot: Slot, { target, midiChannel = 1 }: Extract<EditCommand, { type: 'lane.add' }>): void {
  const { store } = slot.environment
  const oneBar: Pattern = { unit: 'beats', length: beatsPerBar(store.set.signature), window: null, lanes: [] }
  const pattern = slot.phase === 'empty' ? oneBar : patternToEdit(slot)
  const lane = target
    ? emptyControlLane(target, restValue(target) ?? slot.startingValue(target) ?? null)
    : emptyNoteLane(midiChannel, null)
  if (target) refuseTwin(slot, pattern, target)
  else if (findLane(pattern, laneKey(lane))) throw new UserError(TWIN_LANE)
  editSlot(
    slot,
    LABELS['lane.add'],
    patternAndSync(slot, lane.kind === 'control' ? placeCurve(pattern, lane) : putLane(pattern, lane)),
  )
}

/** Beside its layers, a control has one lane in a slot, under whatever name. Only that lane `itself` may take another of its names. */
function refuseTwin({ route }: Slot, pattern: Pattern, target: ControlTarget, itself?: Lane): void {
  const twin = laneReaching(pattern, route, target)
  if (twin && twin !== itself) throw new UserError(TWIN_LANE)
}
