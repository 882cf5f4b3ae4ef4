import { captureLoop } from '../capture/capture'
import type { InputHistory } from '../capture/input-history'
import type { SlotCommand } from '../../model/contract/commands'
import { doublePattern, halvePattern } from '../../model/pattern/resize'
import { beatsPerBar } from '../../model/set/set'
import { slotLabel, type SlotData, type SlotSettings } from '../../model/set/slot'
import { sameData, withoutUndefined, type Writable } from '../../util/objects'
import { UserError } from '../../util/user-error'
import type { SlotBank } from './bank'
import { keepBeat } from './beat'
import { shareInput, WINDOW_HAND } from './hearing'
import type { LoopEnvironment } from './environment'
import { editPattern, patternToEdit, setTempoFrom, withWindow } from './pattern-commands'
import type { Loop } from './loop'
import { wantsOverdub } from './loop-state'
import { holding, withSync } from './sync'

const SETTING_LABELS: Record<keyof SlotSettings, string> = {
  name: 'Rename',
  input: 'Input',
  destination: 'Destination',
  muted: 'Mute',
  solo: 'Solo',
  sync: 'Sync',
  staysFree: 'Sync',
  fixedLength: 'Length',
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
    private readonly played: InputHistory,
    private readonly environment: LoopEnvironment,
  ) {}

  handle(command: SlotCommand): void {
    const loop = this.bank.slot(command.slot)
    switch (command.type) {
      case 'slot.select':
        return this.select(loop)
      case 'slot.cycle':
        if (loop.overdubbing) return loop.setOverdub(false)
        return loop.status.phase === 'empty' || loop.recording ? this.record(loop) : this.toggle(loop)
      case 'slot.record':
        return this.record(loop)
      case 'slot.overdub':
        return this.overdub(loop, command.on ?? !wantsOverdub(loop.state))
      case 'slot.play':
        return loop.start()
      case 'slot.stop':
        return loop.stop()
      case 'slot.toggle':
        return this.toggle(loop)
      case 'slot.clear':
        return loop.clear()
      case 'slot.double':
        return editPattern(loop, 'Double', doublePattern(patternToEdit(loop)), this.environment)
      case 'slot.halve':
        return editPattern(loop, 'Halve', halvePattern(patternToEdit(loop)), this.environment)
      case 'slot.window':
        return editPattern(
          loop,
          'Loop window',
          withWindow(patternToEdit(loop), command.window),
          this.environment,
          command.gesture,
        )
      case 'slot.setTempo':
        return setTempoFrom(loop, this.bank, this.environment)
      case 'slot.update':
        return this.update(loop, withChoiceOfFree(withoutUndefined(command.settings)), command.gesture)
      case 'slot.capture':
        return this.capture(loop)
      case 'slot.duplicate':
        return this.duplicate(loop, command.to ? this.bank.slot(command.to) : this.bank.emptyAfter(loop))
      case 'slot.move':
        return this.move(loop, this.bank.slot(command.to))
    }
  }

  private select({ number }: Loop): void {
    const { store } = this.environment
    if (number !== store.set.selectedSlot) store.update({ fields: { selectedSlot: number } })
  }

  private toggle(loop: Loop): void {
    if (['stopped', 'ready', 'stopping'].includes(loop.status.phase)) this.resume(loop)
    else loop.stop()
  }

  private resume(loop: Loop): void {
    if (loop.state.name === 'waiting') loop.cues.carryOn()
    else loop.start()
  }

  private record(loop: Loop): void {
    if (loop.hasTake) return loop.stopRecording('play')
    this.turnTo(loop)
    const { sync, staysFree, pattern } = loop.settings
    // A free take would drift against the loops that keep a beat.
    const joinsBeat = sync === 0 && !staysFree && keepBeat(this.bank.all, this.environment)
    const bar = beatsPerBar(this.environment.store.set.signature)
    if (joinsBeat && pattern) this.update(loop, { sync: bar })
    loop.startRecording()
    if (joinsBeat && !pattern) loop.stored.edit('Record', { sync: bar }, { transaction: loop.state })
  }

  private overdub(loop: Loop, on: boolean): void {
    if (!on) return loop.setOverdub(false)
    if (loop.hasTake) return loop.stopRecording('overdub')
    if (!loop.settings.pattern) return this.record(loop)
    this.turnTo(loop)
    loop.withScript = false
    if (loop.state.name === 'idle') loop.start()
    loop.setOverdub(true)
  }

  /** A musician records into one slot at a time, so going to another closes the last. One with another input goes on. */
  private turnTo(loop: Loop): void {
    for (const other of this.bank.all.filter((other) => other !== loop && !other.withScript)) {
      if (!shareInput(other.settings.input, loop.settings.input)) continue
      if (other.recording) other.stopRecording('play')
      other.setOverdub(false)
    }
    this.select(loop)
  }

  private update(
    loop: Loop,
    { muted, solo, transpose, keysTranspose, ...settings }: Partial<SlotSettings>,
    gesture?: string,
  ): void {
    const { clock } = this.environment
    const before = loop.settings
    const changed = (Object.keys(settings) as (keyof typeof settings)[]).filter(
      (key) => !sameData(settings[key], before[key]),
    )
    const change: Partial<Writable<SlotData>> = Object.fromEntries(changed.map((key) => [key, settings[key]]))
    // These count the travel anew, which ends the strokes of an overdub.
    if (changed.includes('direction') || changed.includes('sync')) loop.looper.flush()
    if (changed.includes('sync')) {
      if (loop.hasTake && loop.state.name !== 'armed') patternToEdit(loop)
      loop.looper.settle()
      const { pattern } = loop.settings
      change.pattern = pattern && withSync(pattern, settings.sync!, clock.tempo)
    }
    if (changed.length > 0) loop.stored.edit(SETTING_LABELS[changed[0]!], change, { transaction: gesture })
    // These are part of playing. In the history they would stand between the musician and the last overdub.
    loop.stored.update(withoutUndefined({ muted, solo, transpose, keysTranspose }))
  }

  private capture(chosen: Loop): void {
    const { clock, store } = this.environment
    const { pattern, startBeat } = captureLoop(this.played, clock, beatsPerBar(store.set.signature))
    if (chosen.status.phase === 'armed') chosen.settle()
    const loop = chosen.status.phase === 'empty' ? chosen : this.bank.emptyAfter(chosen)
    // It keeps the sound that it was played with.
    const { destination } = (this.bank.monitor({ hand: WINDOW_HAND }) ?? chosen).settings
    const change = {
      ...holding(pattern, loop.settings, store.set),
      destination,
      speed: 1,
      transpose: 0,
      direction: 'forward',
    } as const
    loop.replace('Capture', change, (launcher) => {
      this.environment.endTouches()
      if (clock.running) launcher.join(launcher.motionFrom(startBeat))
      else launcher.plan(launcher.motionFrom(0))
    })
    this.select(loop)
    if (!clock.running) clock.start()
  }

  private duplicate(loop: Loop, to: Loop): void {
    const pattern = patternToEdit(loop)
    if (to === loop) throw new UserError('Choose another slot to copy it to.')
    const name = `${slotLabel(loop.settings, loop.number).slice(0, 195)} copy`
    to.replace('Duplicate', { ...loop.settings, pattern, name, solo: false })
    this.select(to)
  }

  private move(loop: Loop, other: Loop): void {
    if (loop === other) return
    const { store } = this.environment
    for (const each of [loop, other]) each.looper.flush()
    const [a, b] = [loop.number, other.number]
    const moved = (number: number): number => (number === a ? b : number === b ? a : number)
    const scenes = store.set.scenes.map((scene) => ({ ...scene, slots: scene.slots.map(moved) }))
    const order = store.order.with(a - 1, other.id).with(b - 1, loop.id)
    store.edit('Move', { fields: { scenes }, order })
  }
}

/** To ask for no sync is to choose Free, unless the command says otherwise. */
function withChoiceOfFree(settings: Partial<SlotSettings>): Partial<SlotSettings> {
  return settings.sync === undefined ? settings : { staysFree: settings.sync === 0, ...settings }
}
