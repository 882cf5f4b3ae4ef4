import { Clock } from '../time/clock'
import type { ConnectToLink } from '../time/link/connection'
import { isIn, type Command } from '../model/contract/commands'
import type { EngineContext, HandInput, ScriptOutput, SlotRecorder } from '../model/contract/context'
import type { EngineEvent, EventBody, SoundState, Emitter } from '../model/events/events'
import type { PortList } from '../model/contract/midi-commands'
import type { LiveState, Notice, Update } from '../model/contract/state'
import type { OscStatus } from '../model/contract/osc-settings'
import type { HeardOsc, OscMessage } from '../model/osc'
import type { OscOut } from '../midi/osc/osc-line'
import { MidiRig, type MidiOut } from '../midi/rig'
import type { Import } from '../model/contract/imports'
import { targetKey } from '../model/pattern/target'
import { Performances } from './performance/recorder'
import { createScriptRunner, type ScriptRunner } from '../script/runner'
import type { KnobSet } from '../model/set/set'
import { SetStore } from '../model/set/store'
import { bringIn } from '../looping/slots/importing'
import { hasBeat } from '../looping/slots/beat'
import { Sounding } from '../model/events/sounding'
import { isPlainCcAt } from '../model/named-lanes'
import { Signal } from '../util/signal'
import { Looping } from '../looping/looping'
import { Audition } from './audition'
import { ClockSelector } from './clock/selector'
import { panicMessages } from './panic'
import { Updates } from './updates'

interface EngineOptions {
  readonly set: KnobSet
  /** The driver's time at the start, in seconds. */
  readonly time?: number
  /** See `EngineContext`. */
  readonly realTime?: boolean
  readonly onMidiOut?: MidiOut
  readonly onOscOut?: OscOut
  readonly connectToLink?: ConnectToLink
  /** Lower than the real limit only in tests. */
  readonly eventLimit?: number
}

export function createEngine(options: EngineOptions): Promise<Engine> {
  return Engine.create(options)
}

/**
 * A deterministic state machine: commands and MIDI go in, timed events come out, and `nextDue` says when to call
 * `advanceTo` again. The live thread, the exporter and the tests differ only in how they advance it.
 */
export class Engine implements EngineContext {
  readonly clock: Clock
  readonly realTime: boolean
  readonly events = new Signal<[event: EngineEvent]>()
  readonly midiReceived = new Signal<[port: string, bytes: readonly number[]]>()
  readonly oscReceived = new Signal<[message: HeardOsc]>()
  readonly panicked = new Signal()
  readonly setOpened = new Signal()

  private readonly store: SetStore
  private readonly updates: Updates
  private readonly looping: Looping
  private readonly rig: MidiRig
  private readonly clockSelector: ClockSelector
  private readonly performances: Performances
  private readonly audition: Audition
  private readonly sounding = new Sounding((to, bytes) => isPlainCcAt(this.set.midi, to, bytes))
  private script!: ScriptRunner

  static async create(options: EngineOptions): Promise<Engine> {
    const engine = new Engine(options)
    engine.script = await createScriptRunner(engine)
    return engine
  }

  private constructor({
    set,
    time = 0,
    realTime = false,
    onMidiOut,
    onOscOut,
    connectToLink,
    eventLimit,
  }: EngineOptions) {
    this.clock = new Clock(time, set.tempo)
    this.realTime = realTime
    this.store = new SetStore(set, () => this.clock.now)
    this.updates = new Updates(set)
    // Ahead of the slots, which send the new output their values.
    this.store.changed.listen(({ midi }) => {
      if (midi.mainOutput !== this.set.midi.mainOutput) this.sounding.forgetMainOutput()
    })
    this.looping = new Looping(
      this.clock,
      this.store,
      this.emit.bind(this),
      this.notify.bind(this),
      eventLimit,
    )
    this.clock.tempoChanged.listen((bpm) => {
      if (bpm !== this.set.tempo) this.updateSet({ tempo: bpm })
      this.emit('engine', { type: 'tempo', bpm })
    })
    this.store.forgot.listen((text) => this.notify({ level: 'warning', text }))
    this.store.changed.listen((before) => {
      const { tempo, tuning } = this.set
      if (tempo !== before.tempo && tempo !== this.clock.tempo) this.clock.setTempo(tempo)
      if (tuning !== before.tuning) this.emit('engine', { type: 'tuning', tuning })
    })
    this.rig = new MidiRig(this, onMidiOut, onOscOut)
    this.clockSelector = new ClockSelector(this, connectToLink)
    this.rig.clockMessages.listen((port, bytes, time) => this.clockSelector.receive(port, bytes, time))
    this.performances = new Performances(this, eventLimit)
    this.audition = new Audition(this)
  }

  get set(): KnobSet {
    return this.store.set
  }

  get hands(): HandInput {
    return this.looping.hands
  }

  get scriptOutput(): ScriptOutput {
    return this.looping.scriptOutput
  }

  get sceneStatus(): LiveState['scenes'] {
    return this.looping.scenes.status
  }

  get songStatus(): LiveState['song'] {
    return this.looping.song.status
  }

  get performanceStatus(): LiveState['performance'] {
    return this.performances.status
  }

  get hasBeat(): boolean {
    return this.clock.running && hasBeat(this.looping)
  }

  get macroStatus(): LiveState['macros'] {
    return this.looping.macros.status
  }

  get turningStatus(): LiveState['turning'] {
    return this.looping.keepTurning.status
  }

  get scriptAwaitsPlay(): boolean {
    return this.script.awaitsPlay
  }

  get scriptHearsMidi(): boolean {
    return this.script.hearsMidi
  }

  get scriptHearsOsc(): boolean {
    return this.script.hearsOsc
  }

  get live(): LiveState {
    const { running, origin, tempo } = this.clock
    return {
      transport: { running, origin, tempo },
      slots: this.looping.bank.all.map((slot) => slot.status),
      scenes: this.sceneStatus,
      song: this.songStatus,
      turning: this.turningStatus,
      macros: this.macroStatus,
      history: this.store.labels,
      script: this.script.status,
      screen: this.script.picture,
      // Adding to a spread copy would have V8 make a new hidden class each time, which only a full collection frees.
      midi: Object.assign({}, this.rig.status, this.clockSelector.status),
      osc: this.rig.osc.status,
      performance: this.performances.status,
      audition: this.audition.instrument,
    }
  }

  /** Loads the script interpreter now, so that the first keystroke in the editor does not hold up the music. */
  prepareScripts(): Promise<void> {
    return this.script.prepare()
  }

  /** The script has asked for its `redraw`. Only a driver with a window calls it. */
  get wantsRedraw(): boolean {
    return this.script.wantsRedraw
  }

  redraw(): void {
    this.script.redraw()
  }

  nextDue(): number {
    return this.clock.nextDue()
  }

  /** When the scene that has been cued comes; Infinity if none has. */
  nextLaunch(): number {
    const { line } = this.looping.scenes.launcher
    return line === undefined ? Infinity : this.clock.timeOfBeat(line)
  }

  advanceTo(time: number): void {
    this.clock.advanceTo(time)
  }

  /** A `time` that has already passed is still the one recorded. */
  midiIn(port: string, bytes: readonly number[], time: number): void {
    this.advanceTo(time)
    this.rig.receive(port, bytes, time)
  }

  setPorts(ports: PortList): void {
    this.rig.setPorts(ports)
  }

  /** As `midiIn`. */
  oscIn(message: HeardOsc, time: number): void {
    this.advanceTo(time)
    this.rig.osc.receive(message, time)
  }

  setOscStatus(status: OscStatus): void {
    this.rig.osc.setStatus(status)
  }

  sendOsc(message: OscMessage): void {
    this.rig.osc.send(message)
  }

  command(command: Command): void {
    if (isIn(command, 'script')) return this.script.handle(command)
    if (isIn(command, 'clock')) return this.clockSelector.handle(command)
    if (isIn(command, 'midi')) {
      this.rig.handle(command)
      return this.clockSelector.followCommand(command)
    }
    if (isIn(command, 'performance')) return this.performances.handle(command)
    if (command.type === 'instrument.audition') return this.audition.play(command.sound)
    if (command.type === 'panic') return this.panic()
    const stopsReplay = command.type === 'transport.stop' || command.type === 'transport.toggle'
    if (stopsReplay && this.performances.status.playing && !this.clock.running)
      this.performances.handle({ type: 'performance.stop' })
    else this.looping.handle(command)
  }

  bringIn(what: Import): void {
    bringIn(what, this.looping.bank, this.looping, () => this.command({ type: 'undo' }))
  }

  open(set: KnobSet): void {
    this.releaseAll()
    this.performances.handle({ type: 'performance.record', on: false })
    this.looping.open(set)
    this.updates.startFrom(set)
    this.setOpened.emit()
    this.emit('engine', { type: 'reset', state: this.soundState() })
  }

  /** Puts takes, overdubs and a performance that are still in progress into `set`. */
  flush(): void {
    this.looping.bank.flush()
    this.looping.storeValues()
    this.performances.flush()
  }

  takeUpdate(): Update | undefined {
    const hasHandMoved = this.looping.storeHandValues()
    const activity = {
      hasHandMoved,
      values: this.looping.router.takeMoved(),
      monitor: this.rig.takeMonitor(),
    }
    return this.updates.take(this.clock.now, this.set, this.live, activity)
  }

  /** For an export of that length: a pass that would begin at its end is not led into. */
  endAt(time: number): void {
    for (const { looper } of this.looping.bank.all) looper.player.endsAt = time
  }

  /** For a MIDI file: each slot's notes end at their own time, even while another holds their pitch. */
  keepSourcesApart(): void {
    this.looping.router.notes.sharesPitches = false
  }

  heldEvents(): EngineEvent[] {
    return this.sounding.restate(this.clock.now, this.clock.beat)
  }

  shutdown(): void {
    this.releaseAll()
    this.rig.shutdown()
    this.clockSelector.shutdown()
    this.script.dispose()
  }

  updateSet(fields: Partial<Omit<KnobSet, 'slots'>>): void {
    this.store.update({ fields })
  }

  editSet(label: string, fields: Partial<Omit<KnobSet, 'slots'>>): void {
    this.store.edit(label, { fields })
  }

  emit(from: Emitter, body: EventBody): void {
    const event: EngineEvent = { time: this.clock.now, beat: this.clock.beat, from, ...body }
    this.sounding.observe(event)
    this.events.emit(event)
    if (from === 'script') this.updates.addScriptEvent(event)
    if (from === 'performance' && event.type === 'value') {
      this.looping.router.remember(targetKey({ kind: 'channel', name: event.channel }), event.value)
    }
  }

  notify(notice: Notice): void {
    this.updates.addNotice(notice)
  }

  channelValue(name: string): number {
    return this.looping.slides.valueOf(name) ?? this.looping.router.channelValue(name)
  }

  soundState(): SoundState {
    const { tuning, instruments } = this.set
    const values = this.looping.router.parameterValues()
    return { values, bpm: this.clock.tempo, tuning, ...(instruments.length > 0 && { instruments }) }
  }

  slot(number: number): SlotRecorder {
    return this.looping.bank.recorder(number)
  }

  private panic(): void {
    this.releaseAll()
    this.panicked.emit()
    this.emit('engine', { type: 'silence' })
    for (const message of panicMessages(this.set)) this.emit('engine', message)
  }

  private releaseAll(): void {
    this.performances.handle({ type: 'performance.stop' })
    this.looping.stop()
    this.hands.release()
    this.scriptOutput.endSlides()
    this.scriptOutput.release()
  }
}
