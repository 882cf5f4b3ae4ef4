import { InputHistory } from './capture/input-history'
import type { Clock } from '../time/clock'
import { TapTempo } from '../time/tap-tempo'
import {
  isIn,
  type EditCommand,
  type GeneralCommand,
  type SceneCommand,
  type SlotCommand,
} from '../model/contract/commands'
import type { Notice } from '../model/contract/state'
import { beatsPerBar, type SetFields } from '../model/set/set'
import type { SetStore } from '../model/set/store'
import { SlotBank } from './slots/bank'
import type { SlotEnvironment } from './slots/environment'
import { editLane } from './slots/lane-commands'
import { Scenes } from './slots/scenes'
import { SlotCommands } from './slots/slot-commands'
import type { Emit } from './router/route'
import { fitChannel, Slides } from './router/slides'
import { Router } from './router/router'
import { withoutUndefined } from '../util/objects'
import { Hands } from './hands'
import { runMetronome } from './metronome'
import { ScriptPerformer } from './script-output'

type LoopingCommand = Exclude<GeneralCommand, { type: 'panic' }> | SlotCommand | EditCommand | SceneCommand

const WINDOW_HAND = 'window'
const PRESET = { from: 'input', rank: 0 } as const

/** The looper proper: the router, the slots and the hands wired together, and the commands that work them. */
export class Looping implements SlotEnvironment {
  readonly router: Router
  readonly bank: SlotBank
  readonly slides: Slides
  readonly hands: Hands
  readonly scenes: Scenes
  readonly scriptOutput: ScriptPerformer
  private readonly slotCommands: SlotCommands
  private readonly tapTempo = new TapTempo()
  private rank = 0

  constructor(
    readonly clock: Clock,
    readonly store: SetStore,
    emit: Emit,
    readonly notify: (notice: Notice) => void,
    eventLimit?: number,
  ) {
    const history = new InputHistory(clock)
    this.router = new Router(clock, emit)
    this.router.reset(store.set.channels)
    this.bank = new SlotBank(this, eventLimit)
    this.slides = new Slides(
      this.router,
      () => this.nextRank(),
      (name, value) => this.bank.hearScript({ type: 'control', target: { kind: 'channel', name }, value }),
    )
    this.hands = new Hands(this.router, this.bank, this.slides, history)
    this.scenes = new Scenes(this.bank, this)
    this.scriptOutput = new ScriptPerformer(this.router, this.bank, this.slides, store)
    this.slotCommands = new SlotCommands(this.bank, history, this)
    runMetronome(clock, {
      signature: () => store.set.signature,
      isWanted: () => store.set.metronome || this.bank.all.some((slot) => slot.take?.isCountingIn),
      click: (accent) => emit('engine', { type: 'click', accent }),
    })
  }

  nextRank(): number {
    return ++this.rank
  }

  endTouches(): void {
    this.hands.endTouches()
  }

  handle(command: LoopingCommand): void {
    const { clock } = this
    if (isIn(command, 'scene')) return this.scenes.handle(command)
    if (isIn(command, 'lane')) return editLane(this.bank.slot(command.slot), command, this)
    if (isIn(command, 'slot')) return this.slotCommands.handle(command)
    switch (command.type) {
      case 'transport.play':
        return clock.start()
      case 'transport.stop':
        return this.stop()
      case 'transport.toggle':
        return clock.running ? this.stop() : clock.start()
      case 'transport.tempo':
        return clock.setTempo(command.bpm)
      case 'transport.tap':
        return clock.setTempo(this.tapTempo.tap(clock.now) ?? clock.tempo)
      case 'undo':
      case 'redo':
        return this.step(command.type)
      case 'set.update':
        return this.updateSet(withoutUndefined(command.fields))
      case 'channels.set':
        return this.setChannels(command.values)
      case 'hand.note': {
        const { pitch, velocity } = command
        return this.hands.play(
          WINDOW_HAND,
          { type: velocity > 0 ? 'noteOn' : 'noteOff', midiChannel: 1, pitch, velocity },
          clock.now,
        )
      }
      case 'hand.control':
        return this.hands.play(WINDOW_HAND, { ...command, type: 'control' }, clock.now)
      case 'hand.release':
        return this.hands.release(WINDOW_HAND)
    }
  }

  /** A free take needs no transport, but Stop ends that too. */
  stop(): void {
    if (this.clock.running) this.clock.stop()
    else for (const slot of this.bank.all) slot.onTransportStop()
  }

  /** Puts where the hands have left the channels into the set. */
  storeChannels(moved = this.hands.takeMovedChannels()): void {
    if (moved.size > 0)
      this.store.update({
        fields: { channels: { ...this.store.set.channels, ...Object.fromEntries(moved) } },
      })
  }

  private step(direction: 'undo' | 'redo'): void {
    const { store, bank } = this
    // Finishing an overdub can add a step, which is then the one to undo.
    for (const slot of bank.all) if (!slot.take) slot.settle()
    for (const number of store.slotsInStep(direction)) bank.slot(number).settle()
    store.step(direction)
  }

  private updateSet(fields: Partial<SetFields>): void {
    const { store } = this
    const [oldBar, newBar] = [
      beatsPerBar(store.set.signature),
      beatsPerBar(fields.signature ?? store.set.signature),
    ]
    if (oldBar === newBar) return store.update({ fields })
    // Slots that kept to the bar go on keeping to it.
    const barred = this.bank.all.filter(({ settings }) => settings.sync === oldBar)
    const slots = barred.map(
      ({ number, settings }) =>
        [
          number,
          { sync: newBar, fixedLength: Math.min(4096, (settings.fixedLength / oldBar) * newBar) },
        ] as const,
    )
    store.edit('Time signature', { fields, slots: Object.fromEntries(slots) })
  }

  private setChannels(values: Record<string, number>): void {
    const fitted = new Map(Object.entries(values).map(([name, value]) => [name, fitChannel(name, value)]))
    this.storeChannels()
    for (const [name, value] of fitted) {
      this.slides.end(name)
      this.router.channel(name).set(PRESET, value)
    }
    this.storeChannels(fitted)
  }
}
