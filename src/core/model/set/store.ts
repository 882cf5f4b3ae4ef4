import { LIMITS } from '../../util/limits'
import { withoutUndefined } from '../../util/objects'
import { Signal } from '../../util/signal'
import { counted } from '../../util/text'
import { UserError } from '../../util/user-error'
import type { Playhead } from '../pattern/motion'
import {
  clipAt,
  clipFieldsOf,
  clipNumbers,
  slotFieldsOf,
  syncFor,
  withClipChanged,
  withPresentClip,
} from './clips'
import {
  clipKey,
  History,
  MOST_HISTORY_BYTES,
  readClipKey,
  type ChannelValues,
  type ClipKey,
  type HistoryDirection,
  type Joining,
  type LoopId,
  type Restoration,
  type UndoStep,
} from './history'
import { channelsReached, macroOrder } from './macro-order'
import { beatsPerBar, countSetEvents, type KnobSet } from './set'
import { SLOT_COUNT, type ClipData, type SlotData } from './slot'

/** New values for some of a set's fields, and for some fields of some loops. */
export interface Change {
  readonly fields?: Restoration['fields']
  /** Sets these channels, in the sound too. */
  readonly channels?: ChannelValues
  /** A clip's fields here are those of the present clip, or of the one that `clip` makes present. */
  readonly loops?: Restoration['loops']
  readonly clips?: Restoration['clips']
  /** The loop in each slot. */
  readonly order?: readonly LoopId[]
}

export type ClipChanges = Record<ClipKey, Partial<ClipData>>
export type Playheads = Restoration['playheads']

const FIRST_ORDER: readonly LoopId[] = Array.from({ length: SLOT_COUNT }, (_, index) => index + 1)

/** What `mapPatterns` made of a loop's clips, as a change. */
export function changedPatterns(id: LoopId, before: SlotData, after: SlotData): ClipChanges {
  const changes: ClipChanges = {}
  for (const clip of clipNumbers(after)) {
    const { pattern } = clipAt(after, clip)
    if (pattern !== clipAt(before, clip).pattern) changes[clipKey(id, clip)] = { pattern }
  }
  return changes
}

/** Owns the open set, which loop is in which of its slots, and its history. Every change to the set goes through it. */
export class SetStore {
  /** After undo or redo, `playheads` says where the loops that the step moved were. `channels` names those that a `Change` set. */
  readonly changed = new Signal<[before: KnobSet, playheads: Playheads, channels: readonly string[]]>()
  /** The history has dropped steps to save memory. */
  readonly forgot = new Signal<[notice: string]>()
  order = FIRST_ORDER
  private history = new History()
  /** The fewest steps that a notice has spoken of. Each large edit drops a step, and need not say so again. */
  private announcedDepth = Infinity

  constructor(
    public set: KnobSet,
    private readonly now: () => number,
    private readonly historyBytes = MOST_HISTORY_BYTES,
  ) {}

  get labels(): { undo: string | null; redo: string | null } {
    return { undo: this.history.label('undo'), redo: this.history.label('redo') }
  }

  slotOf(id: LoopId): number {
    return this.order.indexOf(id) + 1
  }

  loop(id: LoopId): SlotData {
    return this.set.slots[this.order.indexOf(id)]!
  }

  open(set: KnobSet): void {
    const before = this.set
    this.history = new History()
    this.announcedDepth = Infinity
    this.set = set
    this.changed.emit(before, {}, [])
  }

  /** Changes the set outside the history. */
  update(change: Change): void {
    this.checkMacros(change)
    if (change.fields) this.history.rebase(this.set, change.fields)
    this.commit(change)
  }

  /** Changes the set as a step that can be undone. `playheads` are those that the change is about to move. */
  edit(label: string, change: Change, options: Joining & { readonly playheads?: Playheads } = {}): void {
    this.checkMacros(change)
    this.history.record(label, this.restorationOf(change, options.playheads ?? {}), this.now(), options)
    this.commit(change)
    const { history } = this
    if (!history.shrinkTo(this.historyBytes, this.set) || history.depth >= this.announcedDepth) return
    this.announcedDepth = history.depth
    this.forgot.emit(
      `These edits take a lot of memory, so Undo goes back only ${counted(history.depth, 'step')}.`,
    )
  }

  /** Throws if the change would take the set past its limit. */
  checkRoom(change: Change): void {
    const count = countSetEvents(this.after(change))
    if (count <= LIMITS.events || count <= countSetEvents(this.set)) return
    throw new UserError(
      'That would take the set past its limit of 5 million events. Clear a slot or a performance first.',
    )
  }

  /** The latest step, or the latest that is about one loop alone. */
  nextStep(direction: HistoryDirection, loop?: LoopId): UndoStep | undefined {
    return this.history.next(direction, loop)
  }

  takeStep(direction: HistoryDirection, step: UndoStep, playheadOf: (id: LoopId) => Playhead | null): void {
    // A performance may have been recorded into the room that the step made.
    this.checkRoom(step.restoration)
    this.checkMacros(step.restoration)
    step.restoration = this.stoppingEmptiedClips(this.sparingOtherClips(step.restoration))
    const { fields, channels, clips, playheads, order } = step.restoration
    const present = Object.keys(playheads).map((id) => [id, playheadOf(Number(id))] as const)
    const opposite = this.restorationOf(step.restoration, Object.fromEntries(present))
    const loops = this.history.take(direction, step, opposite, this.set.signature)
    const restored = Object.entries(loops).map(([id, loop]) =>
      'playing' in loop ? [id, { ...loop, playing: playheads[Number(id)] !== null }] : [id, loop],
    )
    // A loop that has been launched again since the edit stays where that put it.
    const due = Object.entries(playheads).filter(
      ([id, playhead]) => 'playing' in loops[Number(id)]! || playhead?.rank === playheadOf(Number(id))?.rank,
    )
    this.commit(
      { fields, channels, loops: Object.fromEntries(restored), clips, order },
      Object.fromEntries(due),
    )
  }

  /** Throws if the change would have a macro move itself. */
  private checkMacros({ fields }: Change): void {
    if (fields?.macros || fields?.morph || fields?.scenes) macroOrder({ ...this.set, ...fields })
  }

  /** Where another clip has been launched since a step, that one plays on. */
  private sparingOtherClips(restoration: Restoration): Restoration {
    const [loops, playheads] = [{ ...restoration.loops }, { ...restoration.playheads }]
    for (const id of this.order) {
      if ((restoration.leftAt[id] ?? this.loop(id).clip) === this.loop(id).clip) continue
      loops[id] = withoutUndefined({ ...loops[id], playing: undefined, clip: undefined })
      delete playheads[id]
    }
    return { ...restoration, loops, playheads }
  }

  /** A clip that has been launched since a step, and that the step takes away, plays on if it is brought back. */
  private stoppingEmptiedClips(restoration: Restoration): Restoration {
    const [loops, playheads] = [{ ...restoration.loops }, { ...restoration.playheads }]
    const { slots } = this.after(restoration)
    for (const [index, id] of (restoration.order ?? this.order).entries()) {
      if (!this.loop(id).playing || slots[index]!.pattern) continue
      loops[id] = { ...loops[id], playing: false }
      playheads[id] = null
    }
    return { ...restoration, loops, playheads }
  }

  private restorationOf(change: Change, playheads: Playheads): Restoration {
    const { fields = {}, channels, order } = change
    const [loops, clips, leftAt]: [Record<LoopId, Partial<SlotData>>, ClipChanges, Record<LoopId, number>] = [
      {},
      {},
      {},
    ]
    for (const id of this.order) {
      const [slot, wanted, edits] = [this.loop(id), change.loops?.[id], clipChangesOf(change, id)]
      if (!wanted && edits.length === 0) continue
      loops[id] = sameKeys(slot, slotFieldsOf(wanted ?? {}))
      leftAt[id] = wanted?.clip ?? slot.clip
      for (const [clip, edit] of [...edits, [leftAt[id], clipFieldsOf(wanted ?? {})] as const]) {
        const [key, old] = [clipKey(id, clip), clipAt(slot, clip)]
        // A clip that is emptied is forgotten as soon as another is the present one.
        const keys = edit.pattern === null ? clipFieldsOf({ ...slot, ...old }) : edit
        if (Object.keys(keys).length > 0) clips[key] = { ...clips[key], ...sameKeys(old, keys) }
      }
    }
    return {
      fields: sameKeys(this.set, fields),
      channels: channels && presentValues(this.set, channels),
      loops,
      clips,
      leftAt,
      playheads,
      order: order && this.order,
    }
  }

  private after(change: Change): KnobSet {
    const { fields, channels = {}, loops, clips, order } = change
    const set = Object.keys(channels).length > 0 ? withChannels(this.set, channels) : this.set
    if (!loops && !clips && !order) return { ...set, ...fields }
    const bar = beatsPerBar(fields?.signature ?? set.signature)
    const slots = (order ?? this.order).map((id) =>
      changedSlot(this.loop(id), loops?.[id], clipChangesOf(change, id), bar),
    )
    // The selection goes with its loop.
    const selectedSlot = order ? order.indexOf(this.order[set.selectedSlot - 1]!) + 1 : set.selectedSlot
    return { ...set, selectedSlot, ...fields, slots }
  }

  private commit(change: Change, playheads: Playheads = {}): void {
    const before = this.set
    this.set = this.after(change)
    this.order = change.order ?? this.order
    this.changed.emit(before, playheads, Object.keys(change.channels ?? {}))
  }
}

type ClipChange = readonly [clip: number, change: Partial<ClipData>]

function clipChangesOf({ clips }: Change, loop: LoopId): ClipChange[] {
  const own = Object.keys(clips ?? {}).filter((key) => key.startsWith(`${loop}:`)) as ClipKey[]
  return own.map((key) => [readClipKey(key)[1], clips![key]!])
}

/** Whatever is changed, an empty clip does not play, and `sync` goes with the present pattern. */
function changedSlot(
  before: SlotData,
  change: Partial<SlotData> | undefined,
  clips: readonly ClipChange[],
  bar: number,
): SlotData {
  if (!change && clips.length === 0) return before
  const moved = withPresentClip(before, change?.clip ?? placeOfPresentClip(before, clips), bar)
  const slot = { ...clips.reduce((edited, each) => withClipChanged(edited, ...each), moved), ...change }
  const sync = syncFor(slot.pattern, slot.pattern ? slot.sync || before.sync : slot.sync, bar)
  return { ...slot, sync, playing: slot.playing && slot.pattern !== null }
}

/** A clip that is moved within its slot, or moved back by undo, is still the present one. */
function placeOfPresentClip(slot: SlotData, changes: readonly ClipChange[]): number {
  const isLeft = changes.some(([clip, { pattern }]) => clip === slot.clip && pattern !== undefined)
  const arrival = changes.find(([, { pattern }]) => pattern && pattern === slot.pattern)
  return isLeft && arrival ? arrival[0] : slot.clip
}

function withChannels(set: KnobSet, values: ChannelValues): KnobSet {
  return { ...set, channels: withoutUndefined({ ...set.channels, ...values }) as KnobSet['channels'] }
}

/** Of the channels that are about to be set, and of those that a macro among them will move. */
function presentValues(set: KnobSet, values: ChannelValues): ChannelValues {
  const names = Object.keys(values).flatMap((name) =>
    values[name] === undefined ? name : channelsReached(set, name),
  )
  return Object.fromEntries(names.map((name) => [name, set.channels[name]]))
}

function sameKeys<Whole extends object>(whole: Whole, part: Partial<Whole>): Partial<Whole> {
  return Object.fromEntries(
    Object.keys(part).map((key) => [key, whole[key as keyof Whole]]),
  ) as Partial<Whole>
}
