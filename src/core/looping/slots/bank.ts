import type { Timer } from '../../time/timer-queue'
import type { Gesture } from '../../model/pattern/gesture'
import type { LoopId } from '../../model/set/history'
import type { Playhead } from '../../model/pattern/motion'
import type { Cell } from '../../model/set/clips'
import { beatsPerBar, clipMeant, countSetEvents, type KnobSet } from '../../model/set/set'
import { SLOT_COUNT } from '../../model/set/slot'
import { declaredIn } from '../../model/set/declared'
import type { Playheads } from '../../model/set/store'
import { LIMITS } from '../../util/limits'
import { formatCount } from '../../util/text'
import { UserError } from '../../util/user-error'
import type { Origin, SlotRecorder } from '../../model/contract/context'
import { giveFirstBeat } from './beat'
import { findCueLine } from './cues'
import { fixFreeGrid } from './edits'
import { followSet } from './follow-set'
import { hears, hearsAll, slotsRecording, WINDOW_HAND } from './inputs'
import { motionFrom, place, plan } from './placement'
import { recorderOf } from './recorder'
import { createSlot } from './reflexes'
import { atClip } from './resting-clip'
import type { Slot, SlotEnvironment } from './slot'
import { followSetInTake, publishTake } from './takes'
import { cutTake, record, setOverdub } from './transitions'
import { onJump, onPlay, onStop, stopWaiting } from './transport'

/** A gesture can leave this many events: its own, and those that join it to the old curve. */
const EVENTS_PER_GESTURE = 12
/** How far an outside clock's jump back may be from whole bars, in beats, and still count as the end of a DAW's cycle. */
const CYCLE_TOLERANCE = 0.1
/** How long the clock takes to catch up with an outside clock's beat after a change of tempo. */
const SETTLING_SECONDS = 4

/** Owns the sixteen slots. It keeps them in step with the set and the transport, and hands them what is played. */
export class SlotBank {
  private readonly byId: Map<LoopId, Slot>
  private readonly recorders: Map<Slot, SlotRecorder>
  private order: readonly LoopId[]
  private ordered: { readonly order: readonly LoopId[]; readonly slots: readonly Slot[] } | undefined
  /** The slots that have been selected, the latest first. */
  private lastSelected: readonly Slot[] = []
  private settling: Timer | undefined
  /** The clock is about to start, and its jump to the first beat concerns only the takes. */
  private isStarting = false
  private isOpening = false
  /** How many more gestures are sure to fit, before the set has to be counted again. */
  private gesturesThatFit = 0

  constructor(
    private readonly environment: SlotEnvironment,
    private readonly eventLimit: number = LIMITS.events,
  ) {
    const { clock, store } = environment
    this.order = store.order
    this.byId = new Map(store.order.map((id) => [id, createSlot(id, environment)]))
    this.recorders = new Map(this.all.map((slot) => [slot, recorderOf(slot)]))
    store.changed.listen((before, playheads) => this.onSetChanged(before, playheads))
    clock.starting.listen(() => this.beforePlay())
    clock.jumped.listen((fromBeat) => this.onJump(clock.beat - fromBeat))
    clock.started.listen(() => this.onPlay())
    clock.stopped.listen(() => this.stop())
    this.open()
  }

  /** In the order of their numbers. */
  get all(): readonly Slot[] {
    const { order } = this.environment.store
    if (order !== this.ordered?.order) this.ordered = { order, slots: order.map((id) => this.withId(id)) }
    return this.ordered.slots
  }

  withId(id: LoopId): Slot {
    return this.byId.get(id)!
  }

  /** The selected one, when no number is given. */
  slot(number = this.environment.store.set.selectedSlot): Slot {
    const id = this.environment.store.order[number - 1]
    if (!id) throw new UserError(`There is no slot ${number}: they go from 1 to ${SLOT_COUNT}.`)
    return this.withId(id)
  }

  /** What a command that names a slot and a clip, or leaves them out, is to edit. */
  clip({ slot: number, clip }: Partial<Cell>): Slot {
    const slot = this.slot(number)
    return atClip(slot, clip ?? clipMeant(this.environment.store.set, slot.number))
  }

  recorder(number: number): SlotRecorder {
    return this.recorders.get(this.slot(number))!
  }

  /**
   * The slot whose destination sounds what is played live: one that is recording it, or else the selected one. If that
   * listens to another input, it is the last selected of those that name this one; if none does, it is not heard.
   */
  monitor(origin: Origin, gesture?: Gesture, time = this.environment.clock.now): Slot | undefined {
    const [recording, selected] = [slotsRecording(this.all, origin, gesture, time), this.slot()]
    if (recording.length > 0) return recording.includes(selected) ? selected : recording[0]
    if (hears(selected, origin)) return selected
    return [...this.lastSelected, ...this.all].find(
      (slot) => !hearsAll(slot.settings.input) && hears(slot, origin),
    )
  }

  /** The first empty slot after the given one, going round. */
  emptyAfter({ number }: Slot): Slot {
    const { all } = this
    const empty = [...all.slice(number), ...all.slice(0, number)].find((slot) => slot.isUnused)
    if (!empty) throw new UserError('All 16 slots are in use. Clear one first.')
    return empty
  }

  /** Returns whether a slot is recording it. */
  recordHand(origin: Origin, gesture: Gesture, time: number): boolean {
    if (gesture.type === 'noteOff') {
      // A release may belong to a take or an overdub that has ended.
      for (const slot of this.byId.values())
        if (origin.hand === WINDOW_HAND || hears(slot, origin)) record(slot, gesture, time)
      return false
    }
    const recording = slotsRecording(this.all, origin, gesture, time)
    for (const slot of recording) {
      if (!this.hasRoom(slot)) continue
      if (slot.state.name === 'armed') giveFirstBeat(slot, time)
      record(slot, slot.laneTargets.toStored(gesture, origin.hand), time)
    }
    return recording.length > 0
  }

  recordScript(gesture: Gesture): void {
    for (const slot of this.byId.values()) {
      if (!slot.withScript && !slot.settings.recordScript) continue
      if (gesture.type === 'noteOff' || (slot.listening && this.hasRoom(slot))) record(slot, gesture)
    }
  }

  /** Puts what has been recorded so far into the set. */
  flush(): void {
    for (const slot of this.byId.values()) {
      publishTake(slot, true)
      slot.looper.flush()
    }
  }

  /** Silences every slot, and ends every take. */
  stop(): void {
    for (const slot of this.all) stopWaiting(slot, true)
    this.environment.alignment.running = false
    for (const slot of this.all) onStop(slot)
  }

  /** Reads from the set how the loops lie against each other. `replace` may first put another set in the store. */
  open(replace?: () => void): void {
    const { alignment } = this.environment
    alignment.together(() => {
      for (const slot of this.all) place(slot, null)
      this.isOpening = true
      replace?.()
      this.isOpening = false
      for (const slot of this.all) follow(slot)
      alignment.onOpen()
      const playing = this.all.filter(({ settings }) => settings.playing && settings.pattern)
      for (const slot of playing.sort((a, b) => a.settings.rank - b.settings.rank))
        plan(slot, motionFrom(slot, 0, slot.settings.entry))
    }, false)
  }

  private hasRoom(slot: Slot): boolean {
    if (--this.gesturesThatFit >= 0) return true
    const room = (): number =>
      Math.floor((this.eventLimit - countSetEvents(this.environment.store.set)) / EVENTS_PER_GESTURE)
    // Far from the limit, what has not reached the set yet cannot matter.
    if (room() < this.eventLimit / EVENTS_PER_GESTURE / 10) this.flush()
    this.gesturesThatFit = Math.min(room() - 1, 1000)
    if (this.gesturesThatFit >= 0) return true
    cutTake(slot, 'play')
    setOverdub(slot, false)
    this.environment.notify({
      level: 'warning',
      text: `The set has reached its limit of ${formatCount(this.eventLimit)} events. The recording in slot ${slot.number} was closed and kept.`,
    })
    return false
  }

  private beforePlay(): void {
    if (this.environment.alignment.running) for (const slot of this.all) stopWaiting(slot, false)
    this.isStarting = true
  }

  private onPlay(): void {
    const { clock, alignment, ranks } = this.environment
    this.isStarting = false
    alignment.onPlay()
    ranks.raise()
    const rankOf = ({ playhead }: Slot): number => playhead?.rank ?? 0
    alignment.together(
      () => this.all.toSorted((a, b) => rankOf(a) - rankOf(b)).forEach((slot) => onPlay(slot, clock.beat)),
      false,
    )
  }

  private onJump(beats: number): void {
    const { alignment, store } = this.environment
    if (this.isStarting) return this.byId.forEach((slot) => slot.take && onJump(slot, beats, false))
    const bar = beatsPerBar(store.set.signature)
    const bars = Math.round(beats / bar) * bar
    const isCycle = bars <= 0 && Math.abs(beats - bars) <= CYCLE_TOLERANCE
    if (isCycle) alignment.onCycle(bars)
    alignment.together(
      () => this.byId.forEach((slot) => onJump(slot, isCycle ? bars : beats, isCycle)),
      !isCycle,
    )
  }

  private onSetChanged(before: KnobSet, playheads: Playheads): void {
    const { clock, store } = this.environment
    const { slots, midi, tempo, selectedSlot } = store.set
    if (selectedSlot !== before.selectedSlot)
      this.lastSelected = [...new Set([this.slot(before.selectedSlot), ...this.lastSelected])]
    if (slots !== before.slots || midi !== before.midi || declaredIn(store.set) !== declaredIn(before))
      this.followSlots(before, playheads)
    if (store.set.signature !== before.signature) for (const slot of this.byId.values()) findCueLine(slot)
    if (tempo === before.tempo || this.isOpening) return
    for (const slot of this.byId.values()) {
      if (!slot.inTake) fixFreeGrid(slot, before.tempo)
      if (slot.cue?.grid === 'loop') findCueLine(slot)
    }
    this.followTempo()
    // Catching up with an outside clock's beat moves them again, also one that starts meanwhile.
    this.settling?.cancel()
    if (midi.clockSource !== 'internal')
      this.settling = clock.at(clock.now + SETTLING_SECONDS, () => this.followTempo())
  }

  /** At another tempo, free loops lie differently against synced ones. */
  private followTempo(): void {
    const { store, alignment } = this.environment
    const units = new Set(store.set.slots.map(({ playing, pattern }) => playing && pattern?.unit))
    if (units.has('beats') && units.has('seconds')) alignment.storeEntries()
  }

  private followSlots(before: KnobSet, playheads: Playheads): void {
    const { store, alignment } = this.environment
    const { slots, midi } = store.set
    const hasMoved = store.order !== this.order
    const affectsAll =
      hasMoved ||
      midi !== before.midi ||
      declaredIn(store.set) !== declaredIn(before) ||
      slots.some(({ solo }, index) => solo !== before.slots[index]!.solo)
    if (!this.isOpening) alignment.followClips(before.slots, this.order)
    this.order = store.order
    this.all.forEach((slot, index) => {
      if (affectsAll || slots[index] !== before.slots[index]) follow(slot, playheads[slot.id] ?? undefined)
    })
    if (hasMoved || store.order.some((id) => alignment.hasOldEntry(id))) alignment.storeEntries()
    // From then on, the selection follows the clips as they are launched.
    if (store.set.selectedClip === this.slot().settings.clip) store.update({ fields: { selectedClip: null } })
  }
}

function follow(slot: Slot, restored?: Playhead): void {
  followSetInTake(slot)
  if (!slot.inTake) followSet(slot, restored)
  if (slot.cue?.grid === 'loop') findCueLine(slot)
}
