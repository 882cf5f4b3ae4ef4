import { InputHistory } from './capture/input-history'
import type { Clock } from '../time/clock'
import { TapTempo } from '../time/tap-tempo'
import { isIn, type EditCommand, type GeneralCommand, type SlotCommand } from '../model/contract/commands'
import type { ClipCommand } from '../model/contract/clip-commands'
import type { GestureCommand } from '../model/contract/gesture-commands'
import type { InstrumentEdit } from '../model/contract/instrument-commands'
import type { SceneCommand, SongCommand } from '../model/contract/scene-commands'
import type { MacroCommand } from '../model/contract/macro-commands'
import type { SelectionCommand } from '../model/contract/selection-commands'
import type { Notice } from '../model/contract/state'
import type { ControlTarget } from '../model/pattern/target'
import { readClipKey, type HistoryDirection } from '../model/set/history'
import { beatsPerBar, type KnobSet, type SetFields } from '../model/set/set'
import type { SetStore } from '../model/set/store'
import { SlotBank } from './slots/bank'
import { ClipCommands } from './slots/clip-commands'
import { editLane } from './slots/lane-commands'
import { KeepTurning } from './turning/keep-turning'
import { sysExOf } from '../model/pattern/sysex'
import { followedKnobs, stillFollowing } from '../model/set/knobs'
import { isMacroChannel, declaredIn } from '../model/set/declared'
import { fitChannel } from '../model/sound/parameters'
import { HandChanges } from './scenes/hand-changes'
import { Scenes } from './scenes/scenes'
import { SongPlayer } from './scenes/song-player'
import { SelectionCommands } from './slots/selection-commands'
import { SlotCommands } from './slots/slot-commands'
import { Ranks } from './router/control'
import type { Emit, Route } from './router/route'
import { Glides } from './router/glides'
import { Slides } from './router/slides'
import { Router } from './router/router'
import { sameData, withoutUndefined } from '../util/objects'
import { Hands } from './hands'
import { editInstruments } from './instruments/commands'
import { followInstruments, PRESET, rehouseStraySlots } from './instruments/follow-set'
import { bringKnobsHome } from './macros/home'
import { Macros } from './macros/macros'
import { runMetronome } from './metronome'
import { ScriptPerformer } from './script-output'
import { Alignment } from './slots/alignment'
import { WINDOW_HAND } from './slots/inputs'
import type { SlotEnvironment } from './slots/slot'
import { finishRecording } from './slots/transitions'
import { Triggers } from './slots/triggers'

type LoopingCommand =
  | Exclude<GeneralCommand, { type: 'panic' }>
  | SlotCommand
  | ClipCommand
  | EditCommand
  | GestureCommand
  | SceneCommand
  | SongCommand
  | SelectionCommand
  | InstrumentEdit
  | MacroCommand

/** Owns the router, the slots, the hands and the scenes. It wires them together, and takes the commands that work them. */
export class Looping implements SlotEnvironment {
  readonly router: Router
  readonly ranks = new Ranks()
  readonly alignment: Alignment
  readonly triggers: Triggers
  readonly bank: SlotBank
  readonly slides: Slides
  readonly glides: Glides
  readonly macros: Macros
  readonly handChanges: HandChanges
  readonly hands: Hands
  readonly scenes: Scenes
  readonly song: SongPlayer
  readonly scriptOutput: ScriptPerformer
  readonly keepTurning: KeepTurning
  private readonly slotCommands: SlotCommands
  private readonly clipCommands: ClipCommands
  private readonly selectionCommands = new SelectionCommands()
  private readonly tapTempo = new TapTempo()
  private hasHandMoved = false

  constructor(
    readonly clock: Clock,
    readonly store: SetStore,
    emit: Emit,
    readonly notify: (notice: Notice) => void,
    eventLimit?: number,
  ) {
    const history = new InputHistory(clock)
    this.triggers = new Triggers(clock, () => this.bank.all)
    this.router = new Router(clock, (from, body) => emit(from, this.triggers.marked(body)))
    this.router.reset(store.set)
    this.router.released.listen(() => this.storeValues())
    store.changed.listen((before, _, channels) => {
      this.router.declared = declaredIn(store.set)
      if (channels.length > 0) this.hasHandMoved = true
      if (channels.length > 0 || store.set.instruments !== before.instruments)
        followInstruments(store, channels, this.router, this.slides)
    })
    this.alignment = new Alignment(clock, store)
    this.bank = new SlotBank(this, eventLimit)
    this.slides = new Slides(this.router, this.ranks, (name, value) =>
      this.bank.recordScript({ type: 'control', target: { kind: 'channel', name }, value }),
    )
    this.keepTurning = new KeepTurning(this.bank, this)
    this.glides = new Glides(this.router, store)
    this.handChanges = new HandChanges(this)
    this.macros = new Macros(this.bank, this.glides, this)
    this.hands = new Hands(
      this.router,
      this.bank,
      this.slides,
      history,
      this.keepTurning,
      this.handChanges,
      this.macros,
    )
    for (const slot of this.bank.all) {
      slot.data.listen((event) => {
        const bytes = sysExOf(event)
        if (bytes) this.router.sendSysEx(`slot ${slot.number}`, slot.route, bytes)
      })
    }
    store.changed.listen((before) => {
      rehouseStraySlots(store)
      if (store.set.instruments !== before.instruments) this.storeControllers()
    })
    store.changed.listen(() => this.followSelection())
    this.followSelection()
    this.scenes = new Scenes(this)
    this.song = new SongPlayer(this.scenes, this)
    this.scriptOutput = new ScriptPerformer(this, this.bank, this.slides)
    this.slotCommands = new SlotCommands(this.bank, history, this)
    this.clipCommands = new ClipCommands(this.bank, this.slotCommands, this)
    runMetronome(clock, {
      signature: () => store.set.signature,
      isWanted: () => store.set.metronome || this.bank.all.some(({ take }) => take?.isCountingIn),
      click: (accent) => emit('engine', { type: 'click', accent }),
    })
  }

  readonly startingValue = (route: Route, target: ControlTarget): number | undefined =>
    this.hands.startingValue(route, target)

  heldPedals(route: Route): ControlTarget[] {
    return this.hands.heldPedals(route)
  }

  endTouches(): void {
    this.hands.endTouches()
  }

  handle(command: LoopingCommand): void {
    const { clock } = this
    if (isIn(command, 'scene')) return this.scenes.handle(command)
    if (isIn(command, 'song')) return this.song.handle(command)
    if (isIn(command, 'selection')) return this.selectionCommands.handle(this.bank.clip(command), command)
    if (isIn(command, 'instrument')) {
      this.storeValues()
      return editInstruments(command, this.store, this.bank)
    }
    if (isIn(command, 'gesture')) return this.keepTurning.inHand.handle(command)
    if (isIn(command, 'macro')) {
      // A movement that is still going on would loop under the old name.
      if (command.type === 'macro.rename') this.keepTurning.finish()
      this.storeValues()
      return this.macros.handle(command)
    }
    if (isIn(command, 'lane')) return editLane(this.bank.clip(command), command)
    if (isIn(command, 'clip')) return this.clipCommands.handle(command)
    // A key's release would no longer reach the take that its press went into.
    if (command.type === 'slot.update' && command.settings.input) this.hands.release()
    if (isIn(command, 'slot')) return this.slotCommands.handle(command)
    switch (command.type) {
      case 'transport.play':
        return clock.play(this.song.firstBeat)
      case 'transport.stop':
        return this.stop()
      case 'transport.toggle':
        return clock.running ? this.stop() : clock.play(this.song.firstBeat)
      case 'transport.tempo':
        return clock.setTempo(command.bpm)
      case 'transport.tap':
        return clock.setTempo(this.tapTempo.tap(clock.inputTime) ?? clock.tempo)
      case 'undo':
      case 'redo':
        return this.step(command.type, 'slot' in command ? command.slot : undefined)
      case 'set.update':
        return this.updateSet(withoutUndefined(command.fields))
      case 'turning.hold':
        return this.keepTurning.hold(command.on)
      case 'turning.loop':
        return this.keepTurning.loopThat(command.target)
      case 'turning.layer':
        return this.keepTurning.layerNext(command.on)
      case 'knobs.home':
        this.keepTurning.forget()
        this.endTouches()
        return bringKnobsHome(this.bank, this.router.declared)
      case 'channels.set':
        return this.setChannels(command.values)
      case 'hand.note': {
        const { pitch, velocity } = command
        return this.hands.play(
          WINDOW_HAND,
          { type: velocity > 0 ? 'noteOn' : 'noteOff', midiChannel: 1, pitch, velocity },
          clock.inputTime,
        )
      }
      case 'hand.control':
        return this.hands.play(WINDOW_HAND, { ...command, type: 'control' }, clock.inputTime)
      case 'hand.release':
        return this.hands.release(WINDOW_HAND)
    }
  }

  /** A free take needs no transport, but Stop ends that too. */
  stop(): void {
    this.keepTurning.forget()
    if (this.clock.running) this.clock.stop()
    else this.bank.stop()
  }

  /** Replaces the set. The transport must be stopped. */
  open(set: KnobSet): void {
    this.keepTurning.forget()
    for (const slot of this.bank.all) finishRecording(slot)
    this.glides.endAll()
    this.macros.close()
    this.hands.takeMovedChannels()
    this.router.reset(set)
    this.bank.open(() => this.store.open(set))
    this.scenes.open()
    this.song.open()
  }

  /** Puts into the set where the hands have left the channels. Returns whether they have moved any since the last call. */
  storeHandValues(): boolean {
    const moved = this.hands.takeMovedChannels()
    this.storeChannels(moved, true)
    // A macro has moved its targets too.
    if (moved.size > 0 && this.router.declared.macroChannels!.size > 0) this.storeValues()
    const { hasHandMoved } = this
    this.hasHandMoved = false
    if (this.hands.takeMovedMidi()) this.storeControllers()
    return hasHandMoved
  }

  /** Puts every present value into the set, also those that loops move, which are not stored on each move. */
  storeValues(): void {
    this.storeChannels(this.hands.takeMovedChannels(), true)
    this.storeChannels(new Map(this.router.takeUnstored()), false)
    this.storeControllers()
    this.macros.storeRests()
  }

  private storeChannels(values: Map<string, number>, byHand: boolean): void {
    const { channels } = this.store.set
    if (![...values].some(([name, value]) => channels[name] !== value)) return
    this.hasHandMoved ||= byHand
    this.store.update({ fields: { channels: { ...channels, ...Object.fromEntries(values) } } })
  }

  private storeControllers(): void {
    const controllers = this.router.memory.takeChanged()
    if (controllers) this.store.update({ fields: { controllers } })
    const layerCentres = Object.fromEntries(this.router.centres)
    if (!sameData(layerCentres, this.store.set.layerCentres)) this.store.update({ fields: { layerCentres } })
  }

  /** With a slot's number, it takes that slot's last step, whatever came after. */
  private step(direction: HistoryDirection, number: number | undefined): void {
    const { store, bank, alignment } = this
    this.keepTurning.finish()
    const only = number === undefined ? undefined : bank.slot(number)
    // Finishing an overdub can add a step, which is then the one to undo.
    for (const slot of only ? [only] : bank.all) if (!slot.take) finishRecording(slot)
    const step = store.nextStep(direction, only?.id)
    if (!step) return
    // Redo is to bring back the sound as it is now.
    if (Object.keys(step.restoration.channels ?? {}).length > 0) this.storeValues()
    for (const [key, restored] of Object.entries(step.restoration.clips))
      if ('pattern' in restored) finishRecording(bank.withId(readClipKey(key)[0]))
    alignment.throughHistory(() => store.takeStep(direction, step, (id) => alignment.playheadOf(id)))
  }

  private followSelection(): void {
    const knobs = followedKnobs(this.store.set)
    if (knobs === this.store.set.knobs) return
    this.store.update({ fields: { knobs } })
    this.hands.letGoOfKnobs()
  }

  private updateSet(fields: Partial<SetFields>): void {
    const { store } = this
    const [oldBar, newBar] = [
      beatsPerBar(store.set.signature),
      beatsPerBar(fields.signature ?? store.set.signature),
    ]
    const { signature = store.set.signature, ...others } = fields
    if (others.keepTurning === false) this.keepTurning.finish()
    if (others.knobs && store.set.followingKnobs.length > 0)
      others.followingKnobs ??= stillFollowing(store.set, others.knobs)
    if (Object.keys(others).length > 0) store.update({ fields: others })
    if (others.metronome) this.slotCommands.syncArmedTakes()
    if (signature.beats === store.set.signature.beats && signature.unit === store.set.signature.unit) return
    // Slots that kept to the bar go on keeping to it.
    const barred = this.bank.all.filter(({ settings }) => settings.sync === oldBar)
    const loops = barred.map(
      ({ id, settings }) =>
        [
          id,
          { sync: newBar, fixedLength: Math.min(4096, (settings.fixedLength / oldBar) * newBar) },
        ] as const,
    )
    store.edit('Time signature', { fields: { signature }, loops: Object.fromEntries(loops) })
  }

  private setChannels(values: Record<string, number>): void {
    const fitted = new Map(
      Object.entries(values).map(([name, value]) => [name, fitChannel(name, value, this.router.declared)]),
    )
    this.storeChannels(this.hands.takeMovedChannels(), true)
    for (const [name, value] of fitted) {
      this.slides.end(name)
      this.handChanges.hear({ kind: 'channel', name }, value, this.router.channelValue(name))
      this.router.channel(name).set(PRESET, value)
    }
    this.storeChannels(fitted, true)
    if ([...fitted.keys()].some((name) => isMacroChannel(this.store.set, name))) this.storeValues()
  }
}
