import type { MacroCommand, MacroStatus } from '../../model/contract/macro-commands'
import {
  addMacro,
  deleteMacro,
  findTarget,
  freeMacroName,
  macroNamed,
  renameMacro,
  withoutTarget,
  withTarget,
  withTargets,
} from '../../model/macros/edits'
import { rampsOf, rampValue, streamValue } from '../../model/macros/ramps'
import { parameterOf, restValue, targetKey, type ControlTarget } from '../../model/pattern/target'
import { clipAt, clipNumbers } from '../../model/set/clips'
import { isMacroChannel } from '../../model/set/declared'
import { clipKey, type ChannelValues } from '../../model/set/history'
import type { KnobSet } from '../../model/set/set'
import { MACRO_RANGE, macroChannel } from '../../model/sound/macro-channels'
import { sameData } from '../../util/objects'
import { UserError } from '../../util/user-error'
import { PRESET } from '../instruments/follow-set'
import type { Glides, GlideValue } from '../router/glides'
import { pinnedTarget, type Route } from '../router/route'
import type { SlotBank } from '../slots/bank'
import type { SlotEnvironment } from '../slots/slot'
import { MacroLearner } from './learner'
import { MacroOutputs } from './macro-outputs'

/** Takes the commands that make and change macros, each as one step to undo. */
export class Macros {
  private readonly outputs: MacroOutputs
  private learner: MacroLearner | null = null

  constructor(
    private readonly bank: SlotBank,
    private readonly glides: Glides,
    private readonly environment: SlotEnvironment,
  ) {
    const { router, store } = environment
    this.outputs = new MacroOutputs(router, store)
    store.changed.listen((before) => {
      if (store.set.scenes !== before.scenes || store.set.morph !== before.morph) this.storeRests()
      if (this.learner && !store.set.macros.some(({ name }) => name === this.learner!.name)) this.learn(null)
    })
  }

  get status(): MacroStatus {
    return { learning: this.learner?.name ?? null }
  }

  /** The set must have the present value of every channel. */
  handle(command: MacroCommand): void {
    const { set } = this.environment.store
    switch (command.type) {
      case 'macro.add':
        return this.add(command.name, command.learn)
      case 'macro.learn':
        if (command.name === undefined && !this.learner) return this.add(undefined, true)
        return this.learn(command.name ? macroNamed(set, command.name).name : null)
      case 'macro.target': {
        const { name, target, from, to, gesture } = command
        const curve = command.curve ?? findTarget(macroNamed(set, name), target)?.curve ?? 0
        return this.setTargets(name, withTarget(set, name, { target, from, to, curve }), gesture)
      }
      case 'macro.set':
        return this.setTargets(command.name, withTargets(set, command.name, command.targets), command.gesture)
      case 'macro.drop':
        return this.edit('Drop macro target', withoutTarget(set, command.name, command.target))
      case 'macro.rename':
        return this.rename(command.name, command.to)
      case 'macro.delete':
        return this.edit('Delete macro', deleteMacro(set, command.name), {
          [macroChannel(command.name)]: undefined,
        })
    }
  }

  /** Takes a hand's value while a macro is being made. Returns false if it is ordinary playing. */
  hear({ to }: Route, target: ControlTarget, value: number, before: number | undefined): boolean {
    const { learner, environment } = this
    // Turning the macro itself is trying it out.
    if (learner && target.kind === 'channel' && target.name === macroChannel(learner.name)) this.learn(null)
    // Wheels, pedals and pressure belong to playing.
    if (!this.learner || restValue(target) !== undefined) return false
    try {
      this.learner.hear(pinnedTarget(target, to, environment.store.set.midi.mainOutput), value, before)
    } catch (error) {
      if (!(error instanceof UserError)) throw error
      environment.notify({ level: 'warning', text: error.message })
    }
    return true
  }

  /** Before another set is opened. */
  close(): void {
    this.learn(null)
    this.outputs.reset()
  }

  storeRests(): void {
    const { store } = this.environment
    const morphRests = this.outputs.rests
    if (!sameData(morphRests, store.set.morphRests)) store.update({ fields: { morphRests } })
  }

  private add(name = freeMacroName(this.environment.store.set), learns = false): void {
    const value = learns ? MACRO_RANGE.max : MACRO_RANGE.min
    this.edit('Add macro', addMacro(this.environment.store.set, name), { [macroChannel(name)]: value })
    if (learns) this.learn(name)
  }

  private learn(name: string | null): void {
    const { router, store } = this.environment
    const channel = name && macroChannel(name)
    if (channel) router.channel(channel).set(PRESET, MACRO_RANGE.max)
    this.learner = name ? new MacroLearner(name, store) : null
    this.outputs.suspend(channel)
  }

  /** A target that is new or changed goes to where the macro now has it, so that a range is set by ear. */
  private setTargets(name: string, set: KnobSet, gesture: string | undefined): void {
    const { router, store, clock } = this.environment
    const old = store.set.macros.find((macro) => macro.name === name)
    const before = rampsOf(old?.targets ?? [], store.set)
    const position = old ? router.channelValue(macroChannel(name)) : MACRO_RANGE.min
    const channels: Record<string, number> = old ? {} : { [macroChannel(name)]: position }
    const others: GlideValue[] = []
    for (const ramp of rampsOf(macroNamed(set, name).targets, set)) {
      if (before.some((each) => sameData(each, ramp))) continue
      for (const [index, target] of ramp.streams.entries()) {
        const value = streamValue(ramp, index, rampValue(ramp, position / MACRO_RANGE.max))
        const parameter = parameterOf(target, router.declared)
        // Those go into the step, so that undo puts them back.
        if (parameter) channels[parameter.name] = value
        else others.push({ target, value })
      }
    }
    this.edit('Macro target', set, channels, gesture)
    this.glides.begin(others, clock.beat, 0)
    // A target that is a macro moves its own in turn.
    for (const [channel, value] of Object.entries(channels))
      if (channel !== macroChannel(name) && isMacroChannel(set, channel))
        router.channel(channel).recall(PRESET, value)
  }

  private rename(name: string, to: string): void {
    const { store, router, notify } = this.environment
    const [old, channel] = [macroChannel(name), macroChannel(to)]
    this.bank.flush()
    const trial = renameMacro(store.set, name, to)
    if (trial === store.set) return
    for (const [index, slot] of this.bank.all.entries()) {
      if (trial.slots[index]!.pattern === slot.settings.pattern) continue
      if (slot.take) throw new UserError(`Slot ${slot.number} is recording that macro. Close the loop first.`)
      // A stroke that is still being overdubbed would bring its old lane back.
      slot.looper.settle()
    }
    const wasLearning = this.learner?.name === name
    const channels = { [old]: undefined, [channel]: router.channelValue(old) }
    const rest = this.outputs.rests[targetKey({ kind: 'channel', name: old })]
    this.edit('Rename macro', renameMacro(store.set, name, to), channels)
    // The morph goes back to where a hand left the macro, not to where the renaming found it.
    if (rest !== undefined) router.channel(channel).placed[0] = rest
    if (wasLearning) this.learn(to)
    if (store.set.script.includes(old))
      notify({ level: 'warning', text: `The script still says “${old}”. Change that to “${channel}”.` })
  }

  private edit(label: string, set: KnobSet, channels?: ChannelValues, transaction?: string): void {
    const { store } = this.environment
    const { slots, ...others } = set
    const fields = Object.entries(others).filter(([key, value]) => value !== store.set[key as keyof KnobSet])
    const clips = slots.flatMap((slot, index) =>
      clipNumbers(slot).flatMap((clip) => {
        const { pattern } = clipAt(slot, clip)
        const isSame = pattern === clipAt(store.set.slots[index]!, clip).pattern
        return isSame ? [] : [[clipKey(store.order[index]!, clip), { pattern }]]
      }),
    )
    if (fields.length === 0) return
    store.edit(
      label,
      { fields: Object.fromEntries(fields), channels, clips: Object.fromEntries(clips) },
      { transaction },
    )
  }
}
