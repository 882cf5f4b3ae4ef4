import { captureLoop } from '../capture/capture'
import type { InputHistory } from '../capture/input-history'
import type { SlotCommand } from '../../model/contract/commands'
import { isStarted } from '../../model/contract/state'
import { instrumentAt, type Destination } from '../../model/destination'
import { makeRoomForLanes } from '../../model/pattern/lanes'
import { withoutLeadIn } from '../../model/pattern/lead-in'
import { moveGestures } from '../../model/pattern/move-gestures'
import { loopSpan, MAX_LOOP_LENGTH, MIN_LOOP_LENGTH, spanLength } from '../../model/pattern/pattern'
import type { Pattern, Span } from '../../model/pattern/pattern'
import { doublePattern, halvePattern } from '../../model/pattern/resize'
import { instrumentWithId, type EditedSet } from '../../model/set/instrument-edits'
import { beatsPerBar } from '../../model/set/set'
import { slotLabel, type SlotData, type SlotSettings } from '../../model/set/slot'
import { findInstrument } from '../../model/sound/instruments'
import { sameData, withoutUndefined, type Writable } from '../../util/objects'
import { UserError } from '../../util/user-error'
import type { SlotBank } from './bank'
import { joinsBeat } from './beat'
import { carryOn } from './cues'
import { editPattern, editSlot, patternAndSync, patternToEdit } from './edits'
import { shareInput, WINDOW_HAND } from './inputs'
import { entryAt, motionFrom, plan, startPlayer } from './placement'
import type { Slot, SlotEnvironment } from './slot'
import { wantsOverdub } from './slot-state'
import { setTempoFrom, withSync } from './sync'
import { moveTake } from './takes'
import { arm, clear, closeTake, finishRecording, play, replacePattern, setOverdub, stop } from './transitions'
import { withSlotsMoved } from '../../model/set/scene-edits'

const SETTING_LABELS: Record<keyof SlotSettings, string> = {
  name: 'Rename',
  clipName: 'Rename clip',
  input: 'Input',
  destination: 'Destination',
  muted: 'Mute',
  solo: 'Solo',
  sync: 'Sync',
  staysFree: 'Sync',
  fixedLength: 'Length',
  launch: 'Launch',
  stopAt: 'Stop',
  overdubMode: 'Latch',
  speed: 'Speed',
  direction: 'Direction',
  transpose: 'Transpose',
  keysTranspose: 'Transpose',
  quantise: 'Quantise',
  closeSeam: 'Seam',
  recordScript: 'Record script',
}

/** What the buttons, keys and footswitches do to a slot. */
export class SlotCommands {
  constructor(
    private readonly bank: SlotBank,
    private readonly history: InputHistory,
    private readonly environment: SlotEnvironment,
  ) {
    environment.clock.started.listen(() => this.syncArmedTakes())
  }

  /** A beat may have come since they were armed, from a leader's Start or the click. */
  syncArmedTakes(): void {
    for (const slot of this.bank.all)
      if (slot.state.name === 'armed' && !slot.withScript) this.syncToBeat(slot)
  }

  handle(command: SlotCommand): void {
    const slot = this.bank.slot(command.slot)
    const clip = this.bank.clip(command)
    switch (command.type) {
      case 'slot.select':
        return this.select(slot)
      case 'slot.cycle':
        if (slot.looper.overdubbing) return setOverdub(slot, false)
        if (slot.phase === 'ready') return play(slot)
        return slot.phase === 'empty' || slot.recording ? this.record(slot) : this.toggle(slot)
      case 'slot.record':
        return this.record(slot)
      case 'slot.overdub':
        return this.overdub(slot, command.on ?? !wantsOverdub(slot.state))
      case 'slot.play':
        return play(slot)
      case 'slot.stop':
        return stop(slot)
      case 'slot.toggle':
        return this.toggle(slot)
      case 'slot.clear':
        return clear(clip)
      case 'slot.double':
        return editPattern(clip, 'Double', doublePattern(patternToEdit(clip)))
      case 'slot.halve':
        return editPattern(clip, 'Halve', halvePattern(patternToEdit(clip)))
      case 'slot.window':
        return editPattern(
          clip,
          'Loop window',
          withWindow(patternToEdit(clip), command.window),
          command.gesture,
        )
      case 'slot.setTempo':
        return setTempoFrom(slot, this.bank.all)
      case 'slot.update':
        return this.update(clip, withChoiceOfFree(withoutUndefined(command.settings)), command.gesture)
      case 'slot.capture':
        return this.capture(slot)
      case 'slot.duplicate':
        return this.duplicate(slot, command.to ? this.bank.slot(command.to) : this.bank.emptyAfter(slot))
      case 'slot.move':
        return this.move(slot, this.bank.slot(command.to))
    }
  }

  private select({ number }: Slot): void {
    const { store } = this.environment
    if (number !== store.set.selectedSlot)
      store.update({ fields: { selectedSlot: number, selectedClip: null } })
  }

  private toggle(slot: Slot): void {
    if (isStarted(slot.phase)) stop(slot)
    else if (slot.phase === 'stopping') carryOn(slot)
    else play(slot)
  }

  private record(slot: Slot): void {
    if (slot.take) return closeTake(slot, 'play')
    this.moveRecordingTo(slot)
    if (slot.settings.pattern) this.syncToBeat(slot)
    arm(slot)
    this.syncToBeat(slot)
  }

  /** Sync is Auto: a free take would drift against the beat. */
  private syncToBeat(slot: Slot): void {
    const { settings, state } = slot
    if (settings.sync > 0 || !joinsBeat(slot)) return
    const sync = beatsPerBar(this.environment.store.set.signature)
    if (settings.pattern) this.update(slot, { sync })
    else if (state.name === 'armed') editSlot(slot, 'Record', { sync }, { transaction: state.step })
  }

  private overdub(slot: Slot, on: boolean): void {
    if (!on) return setOverdub(slot, false)
    if (slot.take) return closeTake(slot, 'overdub')
    if (!slot.settings.pattern) return this.record(slot)
    this.moveRecordingTo(slot)
    slot.withScript = false
    if (slot.state.name === 'idle') play(slot)
    setOverdub(slot, true)
  }

  /** A musician records into one slot at a time, so going to another closes the last. One with another input goes on. */
  private moveRecordingTo(slot: Slot): void {
    for (const other of this.bank.all.filter((other) => other !== slot && !other.withScript)) {
      if (!shareInput(other.settings.input, slot.settings.input)) continue
      if (other.recording) closeTake(other, 'play')
      setOverdub(other, false)
    }
    this.select(slot)
  }

  private update(
    slot: Slot,
    { muted, solo, transpose, keysTranspose, overdubMode, ...settings }: Partial<SlotSettings>,
    gesture?: string,
  ): void {
    const { clock } = this.environment
    const before = slot.settings
    const changed = (Object.keys(settings) as (keyof typeof settings)[]).filter(
      (key) => !sameData(settings[key], before[key]),
    )
    const change: Partial<Writable<SlotData>> = Object.fromEntries(changed.map((key) => [key, settings[key]]))
    // These restart the count of travel, by which an overdub places what it has not written yet.
    if (changed.includes('direction') || changed.includes('sync')) slot.looper.flush()
    if (changed.includes('sync')) {
      // This refuses a take that has begun.
      if (slot.take && slot.state.name !== 'armed') patternToEdit(slot)
      slot.looper.settle()
      const { pattern } = slot.settings
      change.pattern = pattern && withSync(pattern, settings.sync!, clock.tempo)
    }
    const moved = change.destination && this.instrumentsBetween(slot, change.destination)
    if (moved && !slot.take && slot.pattern && moveGestures(slot.pattern, ...moved) !== slot.pattern) {
      slot.looper.settle()
      change.pattern = moveGestures(change.pattern ?? slot.pattern, ...moved)
    }
    if (changed.length > 0) editSlot(slot, SETTING_LABELS[changed[0]!], change, { transaction: gesture })
    if (moved) moveTake(slot, ...moved)
    // These are part of playing. In the history they would stand between the musician and the last overdub.
    slot.update(withoutUndefined({ muted, solo, transpose, keysTranspose, overdubMode }))
  }

  /** A slot that goes to another instrument takes its gestures along. */
  private instrumentsBetween(slot: Slot, destination: Destination): EditedSet['moved'] {
    if (destination.kind !== 'instrument') return undefined
    const { set } = this.environment.store
    const to = instrumentWithId(set, destination.instrument)
    const from = findInstrument(set.instruments, instrumentAt(slot.settings.destination))
    return from && [from, to]
  }

  private capture(chosen: Slot): void {
    const { clock, store } = this.environment
    const isEmpty = chosen.phase === 'empty' || (chosen.phase === 'armed' && !chosen.settings.pattern)
    const slot = isEmpty ? chosen : this.bank.emptyAfter(chosen)
    // What was played while the transport stood had no beat to follow.
    const onBeat = clock.running && joinsBeat(slot)
    const { route } = this.bank.monitor({ hand: WINDOW_HAND }) ?? chosen
    const { pattern, startBeat } = captureLoop(
      this.history,
      clock,
      beatsPerBar(store.set.signature),
      onBeat,
      route,
    )
    if (chosen.phase === 'armed') finishRecording(chosen)
    // It keeps the sound that it was played with.
    const { destination } = (this.bank.monitor({ hand: WINDOW_HAND }) ?? chosen).settings
    const change = {
      ...patternAndSync(slot, pattern),
      destination,
      speed: 1,
      transpose: 0,
      direction: 'forward',
    } as const
    replacePattern(slot, 'Capture', change, () => {
      this.environment.endTouches()
      if (!clock.running) return plan(slot, motionFrom(slot, 0))
      startPlayer(slot, motionFrom(slot, startBeat), undefined, onBeat ? undefined : entryAt(slot, 0))
    })
    this.select(slot)
    if (!clock.running) clock.start()
  }

  private duplicate(slot: Slot, to: Slot): void {
    const pattern = patternToEdit(slot)
    if (to === slot) throw new UserError('Choose another slot to copy it to.')
    const settings = withoutUndefined({ ...slot.settings, clip: undefined, otherClips: undefined })
    const name = `${slotLabel(slot.settings, slot.number).slice(0, 195)} copy`
    replacePattern(to, 'Duplicate', { ...settings, pattern, name, solo: false })
    const { alignment } = this.environment
    alignment.setOrigin(to.id, alignment.originOf(slot.id))
    this.select(to)
  }

  private move(slot: Slot, other: Slot): void {
    if (slot === other) return
    const { store } = this.environment
    for (const each of [slot, other]) each.looper.flush()
    const [a, b] = [slot.number, other.number]
    const moved = (number: number): number => (number === a ? b : number === b ? a : number)
    const scenes = store.set.scenes.map((scene) => withSlotsMoved(scene, moved))
    const order = store.order.with(a - 1, other.id).with(b - 1, slot.id)
    store.edit('Move', { fields: { scenes }, order })
  }
}

/** Turning sync off counts as choosing Free, unless the command sets `staysFree` itself. */
function withChoiceOfFree(settings: Partial<SlotSettings>): Partial<SlotSettings> {
  return settings.sync === undefined ? settings : { staysFree: settings.sync === 0, ...settings }
}

/** A window may reach past the pattern's end, which adds silence. */
function withWindow(pattern: Pattern, window: Span | null): Pattern {
  if (window && spanLength(window) < MIN_LOOP_LENGTH)
    throw new UserError('A loop has to end after it starts.')
  const length = Math.max(pattern.length, window?.end ?? 0)
  const isWhole = window?.start === 0 && window.end === length
  const isSame = sameData(window ?? { start: 0, end: length }, loopSpan(pattern))
  const kept = isSame ? pattern : withoutLeadIn(pattern)
  const changed = makeRoomForLanes({ ...kept, length, window: isWhole ? null : window })
  if (changed.length > MAX_LOOP_LENGTH) throw new UserError('The loop cannot be moved that far.')
  return changed
}
