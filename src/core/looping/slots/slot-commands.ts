import { captureLoop } from '../capture/capture'
import type { InputHistory } from '../capture/input-history'
import type { SlotCommand } from '../../model/contract/commands'
import { isStarted } from '../../model/contract/state'
import { makeRoomForLanes } from '../../model/pattern/lanes'
import { withoutLeadIn } from '../../model/pattern/lead-in'
import { moveGestures } from '../../model/pattern/move-gestures'
import { loopSpan, MAX_LOOP_LENGTH, MIN_LOOP_LENGTH, spanLength } from '../../model/pattern/pattern'
import type { Pattern, Span } from '../../model/pattern/pattern'
import { doublePattern, halvePattern } from '../../model/pattern/resize'
import { clipAt, clipFieldsOf, clipNumbers, hasOtherClips, mapPatterns } from '../../model/set/clips'
import { clipKey } from '../../model/set/history'
import { instrumentsBetween } from '../../model/set/instrument-edits'
import { changedPatterns, type ClipChanges } from '../../model/set/store'
import { withSlotsMoved } from '../../model/set/scene-edits'
import { beatsPerBar, clipMeant } from '../../model/set/set'
import { slotLabel, type SlotData, type SlotSettings } from '../../model/set/slot'
import { sameData, withoutUndefined, type Writable } from '../../util/objects'
import { UserError } from '../../util/user-error'
import type { SlotBank } from './bank'
import { joinsBeat } from './beat'
import { carryOn } from './cues'
import { editPattern, editSlot, nextSerial, patternAndSync, patternToEdit } from './edits'
import { shareInput, WINDOW_HAND } from './inputs'
import { entryAt, motionFrom, plan, startPlayer } from './placement'
import { atClip } from './resting-clip'
import type { Slot, SlotEnvironment } from './slot'
import { wantsOverdub } from './slot-state'
import { setTempoFrom, withSync } from './sync'
import { followSetInTake, moveTake } from './takes'
import { arm, clear, closeTake, cutTake, finishRecording, launchClip, play } from './transitions'
import { replacePattern, setOverdub, stopAt } from './transitions'
import { triggersAfterMove } from './triggers'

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
    for (const slot of this.bank.all) {
      if (slot.state.name !== 'armed' || slot.withScript) continue
      if (slot.inTake) this.syncToBeat(slot)
      else followSetInTake(slot)
    }
  }

  handle(command: SlotCommand): void {
    const slot = this.bank.slot(command.slot)
    const clip = this.bank.clip(command)
    const number = clip.settings.clip
    switch (command.type) {
      case 'slot.select':
        return this.select(slot, command.clip)
      case 'slot.cycle':
        if (slot.looper.overdubbing) return setOverdub(slot, false)
        if (slot.recording || clip.phase === 'empty') return this.record(slot, number)
        return slot.phase === 'ready' ? this.play(slot, number) : this.toggle(slot, command.clip)
      case 'slot.record':
        return this.record(slot, number)
      case 'slot.overdub':
        return this.overdub(slot, number, command.on ?? !wantsOverdub(slot.state))
      case 'slot.play':
        return this.play(slot, number)
      case 'slot.stop':
        return stopAt(slot, command.at ?? slot.settings.stopAt)
      case 'slot.toggle':
        return this.toggle(slot, command.clip)
      case 'slot.clear':
        return this.clear(slot, number)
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
        return setTempoFrom(clip, this.bank.all)
      case 'slot.update':
        return this.update(clip, withChoiceOfFree(withoutUndefined(command.settings)), command.gesture)
      case 'slot.capture':
        return this.capture(slot, slot.state.name === 'armed' ? (slot.nextClip ?? number) : number)
      case 'slot.duplicate':
        return this.duplicate(slot, command.to ? this.bank.slot(command.to) : this.bank.emptyAfter(slot))
      case 'slot.move':
        return this.move(slot, this.bank.slot(command.to))
    }
  }

  /** A clip's pad. The window follows it to that clip, if it shows the slot. */
  launch(slot: Slot, clip: number): void {
    const { store } = this.environment
    if (!slot.take && atClip(slot, clip).phase === 'empty') return this.record(slot, clip)
    launchClip(slot, clip)
    if (slot.number === store.set.selectedSlot) this.select(slot, slot.nextClip ?? slot.settings.clip)
  }

  select({ number, settings }: Slot, clip = settings.clip): void {
    const { store } = this.environment
    const fields = { selectedSlot: number, selectedClip: clip === settings.clip ? null : clip }
    if (number !== store.set.selectedSlot || fields.selectedClip !== store.set.selectedClip)
      store.update({ fields })
  }

  clear(slot: Slot, clip: number): void {
    if (slot.state.name === 'armed' && clip === slot.nextClip) cutTake(slot, 'play')
    clear(atClip(slot, clip))
  }

  private play(slot: Slot, clip: number): void {
    if (clip === slot.settings.clip || slot.take) play(slot)
    else if (atClip(slot, clip).pattern) launchClip(slot, clip)
  }

  /** It stops the slot whichever clip is shown, unless it is about another clip by name. */
  private toggle(slot: Slot, clip: number | undefined): void {
    const { settings, phase, nextClip } = slot
    if (clip !== undefined && clip !== settings.clip && clip !== nextClip) this.play(slot, clip)
    else if (isStarted(phase)) stopAt(slot, settings.stopAt)
    else if (phase === 'stopping') carryOn(slot)
    else this.play(slot, clip ?? clipMeant(this.environment.store.set, slot.number))
  }

  private record(slot: Slot, clip: number): void {
    if (slot.take) return closeTake(slot, 'play')
    this.moveRecordingTo(slot, clip)
    if (clip !== slot.settings.clip) return arm(slot, false, clip)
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

  private overdub(slot: Slot, clip: number, on: boolean): void {
    if (!on) return setOverdub(slot, false)
    if (slot.take) return closeTake(slot, 'overdub')
    if (!clipAt(slot.settings, clip).pattern) return this.record(slot, clip)
    this.moveRecordingTo(slot, clip)
    slot.withScript = false
    if (clip !== slot.settings.clip) launchClip(slot, clip)
    else if (slot.state.name === 'idle') play(slot)
    setOverdub(slot, true)
  }

  /** A musician records into one slot at a time, so going to another closes the last. One with another input goes on. */
  private moveRecordingTo(slot: Slot, clip: number): void {
    for (const other of this.bank.all.filter((other) => other !== slot && !other.withScript)) {
      if (!shareInput(other.settings.input, slot.settings.input)) continue
      if (other.recording) closeTake(other, 'play')
      setOverdub(other, false)
    }
    this.select(slot, clip)
  }

  private update(
    slot: Slot,
    { muted, solo, transpose, keysTranspose, overdubMode, ...settings }: Partial<SlotSettings>,
    gesture?: string,
  ): void {
    const { clock, store } = this.environment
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
    const owner = this.bank.withId(slot.id)
    const moved = change.destination && instrumentsBetween(store.set, before.destination, change.destination)
    const send = (pattern: Pattern): Pattern => (moved ? moveGestures(pattern, ...moved) : pattern)
    if (change.pattern) change.pattern = send(change.pattern)
    const clips = moved && clipsChangedBy(owner, send)
    if (changed.length > 0)
      editSlot(slot, SETTING_LABELS[changed[0]!], change, { transaction: gesture }, { clips })
    if (moved) moveTake(owner, ...moved)
    // These are part of playing. In the history they would stand between the musician and the last overdub.
    slot.update(withoutUndefined({ muted, solo, transpose, keysTranspose, overdubMode }))
  }

  /** Into that clip if it is empty, where it takes over from any that plays. Otherwise into an unused slot. */
  private capture(chosen: Slot, number: number): void {
    const { clock, store } = this.environment
    const { phase, settings } = atClip(chosen, number)
    const isEmpty = phase === 'empty' || (phase === 'armed' && !settings.pattern)
    const slot = isEmpty ? chosen : this.bank.emptyAfter(chosen)
    const clip = isEmpty ? atClip(chosen, number) : slot
    // What was played while the transport stood had no beat to follow.
    const onBeat = clock.running && joinsBeat(clip)
    const { route } = this.bank.monitor({ hand: WINDOW_HAND }) ?? chosen
    const { pattern, startBeat } = captureLoop(
      this.history,
      clock,
      beatsPerBar(store.set.signature),
      onBeat,
      route,
    )
    if (chosen.phase === 'armed') finishRecording(chosen)
    // It keeps the sound that it was played with, unless other clips share that.
    const { destination } = (this.bank.monitor({ hand: WINDOW_HAND }) ?? chosen).settings
    const change = {
      ...patternAndSync(clip, pattern),
      ...(clip !== slot && { clip: number }),
      ...(!hasOtherClips(clip.settings) && { destination }),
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
    if (slot.inTake || !hasOtherClips(slot.settings)) patternToEdit(slot)
    if (to === slot) throw new UserError('Choose another slot to copy it to.')
    slot.looper.flush()
    const { settings } = slot
    const name = `${slotLabel(settings, slot.number).slice(0, 195)} copy`
    const clips: ClipChanges = {}
    for (const clip of new Set([...clipNumbers(settings), ...clipNumbers(to.settings)]))
      clips[clipKey(to.id, clip)] = { ...clipFieldsOf(clipAt(settings, clip)), serial: nextSerial(to) }
    const change = withoutUndefined({ ...settings, otherClips: undefined, name, solo: false })
    replacePattern(to, 'Duplicate', change, undefined, undefined, clips)
    this.select(to)
  }

  private move(slot: Slot, other: Slot): void {
    if (slot === other) return
    const { store } = this.environment
    for (const each of this.bank.all) each.looper.flush()
    const [a, b] = [slot.number, other.number]
    const moved = (number: number): number => (number === a ? b : number === b ? a : number)
    const scenes = store.set.scenes.map((scene) => withSlotsMoved(scene, moved))
    const order = store.order.with(a - 1, other.id).with(b - 1, slot.id)
    store.edit('Move', { fields: { scenes }, order, clips: triggersAfterMove(store, moved) })
  }
}

/** Without a take in progress, which is not the set's to change. */
function clipsChangedBy(slot: Slot, change: (pattern: Pattern) => Pattern): ClipChanges {
  if (!slot.inTake && slot.pattern && change(slot.pattern) !== slot.pattern) slot.looper.settle()
  const changes = changedPatterns(slot.id, slot.settings, mapPatterns(slot.settings, change))
  if (slot.inTake) delete changes[clipKey(slot.id, slot.settings.clip)]
  return changes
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
