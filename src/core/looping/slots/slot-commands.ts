import { captureLoop } from '../capture/capture'
import type { InputHistory } from '../capture/input-history'
import type { SlotCommand } from '../../model/contract/commands'
import { doublePattern, halvePattern } from '../../model/pattern/resize'
import { beatsPerBar } from '../../model/set/set'
import { slotLabel, type SlotData, type SlotSettings } from '../../model/set/slot'
import { withoutUndefined } from '../../util/objects'
import { UserError } from '../../util/user-error'
import type { SlotBank } from './bank'
import type { SlotEnvironment } from './environment'
import { editPattern, patternToEdit, setTempoFrom, withWindow } from './pattern-commands'
import type { Slot } from './slot'
import { holding, withSync } from './sync'

const SETTING_LABELS: Record<keyof SlotSettings, string> = {
  name: 'Rename',
  destination: 'Destination',
  muted: 'Mute',
  solo: 'Solo',
  sync: 'Sync',
  fixedLength: 'Length',
  speed: 'Speed',
  direction: 'Direction',
  quantise: 'Quantise',
  closeSeam: 'Seam',
  recordScript: 'Record script',
}

/** What the buttons, keys and footswitches do to a slot. */
export class SlotCommands {
  constructor(
    private readonly bank: SlotBank,
    private readonly played: InputHistory,
    private readonly environment: SlotEnvironment,
  ) {}

  handle(command: SlotCommand): void {
    const slot = this.bank.slot(command.slot)
    switch (command.type) {
      case 'slot.select':
        return this.select(slot)
      case 'slot.cycle':
        if (slot.overdubbing) return slot.setOverdub(false)
        return slot.status.phase === 'empty' || slot.recording ? this.record(slot) : this.toggle(slot)
      case 'slot.record':
        return this.record(slot)
      case 'slot.overdub':
        return this.overdub(slot, command.on ?? !slot.overdubbing)
      case 'slot.play':
        return slot.start()
      case 'slot.stop':
        return slot.stop()
      case 'slot.toggle':
        return this.toggle(slot)
      case 'slot.clear':
        return slot.clear()
      case 'slot.double':
        return editPattern(slot, 'Double', doublePattern(patternToEdit(slot)), this.environment)
      case 'slot.halve':
        return editPattern(slot, 'Halve', halvePattern(patternToEdit(slot)), this.environment)
      case 'slot.window':
        return editPattern(
          slot,
          'Loop window',
          withWindow(patternToEdit(slot), command.window),
          this.environment,
          command.gesture,
        )
      case 'slot.setTempo':
        return setTempoFrom(slot, this.bank, this.environment)
      case 'slot.update':
        return this.update(slot, withoutUndefined(command.settings), command.gesture)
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
    if (number !== store.set.selectedSlot) store.update({ fields: { selectedSlot: number } })
  }

  private toggle(slot: Slot): void {
    if (['stopped', 'ready', 'stopping'].includes(slot.status.phase)) this.resume(slot)
    else slot.stop()
  }

  private resume(slot: Slot): void {
    if (slot.playing) slot.launcher.cancel()
    else slot.start()
  }

  private record(slot: Slot): void {
    if (slot.take) return slot.stopRecording('play')
    this.turnTo(slot)
    slot.startRecording()
  }

  private overdub(slot: Slot, on: boolean): void {
    if (!on) return slot.setOverdub(false)
    if (slot.take) return slot.stopRecording('overdub')
    if (!slot.settings.pattern) return this.record(slot)
    this.turnTo(slot)
    slot.withScript = false
    if (!slot.playing && !slot.launcher.pending) slot.start()
    if (slot.playing) slot.setOverdub(true)
    else slot.launcher.afterPending(() => slot.setOverdub(true))
  }

  /** A player records into one slot at a time, so going to another closes the last. */
  private turnTo(slot: Slot): void {
    for (const other of this.bank.all.filter((other) => other !== slot && !other.withScript)) {
      if (other.recording) other.stopRecording('play')
      other.setOverdub(false)
    }
    this.select(slot)
  }

  private update(slot: Slot, { muted, solo, ...settings }: Partial<SlotSettings>, gesture?: string): void {
    const { store, clock } = this.environment
    const before = slot.settings
    const changed = (Object.keys(settings) as (keyof typeof settings)[]).filter(
      (key) => JSON.stringify(settings[key]) !== JSON.stringify(before[key]),
    )
    const wasArmed = slot.status.phase === 'armed'
    const change: { -readonly [Key in keyof SlotData]?: SlotData[Key] } = settings
    slot.flush()
    if (changed.includes('sync')) {
      if (slot.take && !wasArmed) patternToEdit(slot)
      slot.settle()
      change.pattern = slot.pattern && withSync(slot.pattern, settings.sync!, clock.tempo)
    }
    if (changed.length > 0) slot.edit(SETTING_LABELS[changed[0]!], change, gesture)
    if (wasArmed && !slot.take) slot.startRecording()
    // Mute and solo are part of playing. In the history they would stand between the player and the last overdub.
    if (muted !== undefined || solo !== undefined)
      store.update({ slots: { [slot.number]: withoutUndefined({ muted, solo }) } })
  }

  private capture(chosen: Slot): void {
    const { clock, store } = this.environment
    const { pattern, startBeat } = captureLoop(this.played, clock, beatsPerBar(store.set.signature))
    if (chosen.status.phase === 'armed') chosen.settle()
    const slot = chosen.status.phase === 'empty' ? chosen : this.bank.emptyAfter(chosen)
    // It keeps the sound that it was played with.
    const { destination } = this.bank.monitor().settings
    const change = {
      ...holding(pattern, slot.settings, store.set),
      destination,
      speed: 1,
      direction: 'forward',
      playing: true,
    } as const
    store.checkRoom({ slots: { [slot.number]: change } })
    this.environment.endTouches()
    slot.launcher.anchor = startBeat
    slot.edit('Capture', change)
    this.select(slot)
    if (!clock.running) clock.start()
  }

  private duplicate(slot: Slot, to: Slot): void {
    const pattern = patternToEdit(slot)
    if (to === slot) throw new UserError('Choose another slot to copy it to.')
    const name = `${slotLabel(slot.settings, slot.number).slice(0, 195)} copy`
    const copy = { ...slot.settings, pattern, name, playing: false, solo: false }
    this.environment.store.checkRoom({ slots: { [to.number]: copy } })
    to.settle()
    to.launcher.cancel()
    to.edit('Duplicate', copy)
    this.select(to)
  }

  private move(slot: Slot, other: Slot): void {
    if (slot === other) return
    const { store } = this.environment
    for (const each of [slot, other]) {
      each.take?.cutShort('play')
      each.flush()
    }
    const [a, b] = [slot.number, other.number]
    const moved = (number: number): number => (number === a ? b : number === b ? a : number)
    const scenes = store.set.scenes.map((scene) => ({ ...scene, slots: scene.slots.map(moved) }))
    const slots = { [b]: slot.settings, [a]: other.settings }
    this.bank.swap(slot, other)
    store.edit('Move', { fields: { scenes }, slots })
    this.select(this.bank.slot(moved(store.set.selectedSlot)))
  }
}
