import type { Clock } from '../../time/clock'
import type { Gesture, KeyGesture, ControlGesture, ToneGesture } from '../pattern/gesture'
import type { LaneSettings, Pattern } from '../pattern/pattern'
import type { MidiControl } from '../pattern/target'
import type { KnobSet } from '../set/set'
import type { SlotData } from '../set/slot'
import type { Destination } from '../destination'
import type { HeardOsc, OscMessage } from '../osc'
import type { Json } from '../../util/objects'
import type { Signal } from '../../util/signal'
import type { Command } from './commands'
import type { EngineEvent, EventBody, SoundState, Emitter } from '../events/events'
import type { LiveState, Notice, SlotStatus } from './state'

/** The recorder and player with norns' `pattern_time` behaviour. A slot is one, and so is a script's own pattern. */
export interface Recorder {
  readonly recording: boolean
  readonly playing: boolean
  readonly overdubbing: boolean
  /** Includes a take or an overdub in progress. */
  readonly pattern: Pattern | null
  /** One over `time_factor`. */
  readonly speed: number
  /** Data events as they play. */
  readonly data: Signal<[event: Json]>
  /** Discards the pattern. The new one begins at the first event watched. */
  startRecording(): void
  /** Closes the loop without playing it. */
  stopRecording(): void
  watch(gesture: Gesture): void
  /** Plays the events at the very start before it returns, unless it has to wait for the beat. */
  start(): void
  stop(): void
  setOverdub(on: boolean): void
  setSpeed(speed: number): void
  /** Stops and empties it; the speed is 1 again. */
  clear(): void
  load(pattern: Pattern | null): void
}

export interface SlotRecorder extends Recorder {
  readonly settings: SlotData
  readonly status: SlotStatus
  /** As its pad does. The clip must not be empty. */
  launch(clip: number): void
  /** `withScript` includes the script's notes and slides in this take, whatever the slot's setting. */
  startRecording(options?: { readonly withScript: boolean }): void
  /** By its `laneKey`, outside the undo history. */
  setLane(lane: string, settings: Partial<LaneSettings>): void
}

export interface Slide {
  /** On the clock's beat. A jump of the clock shifts it along. */
  readonly startBeat: number
  readonly beats: number
  readonly to: number
  /** Null starts from the channel's value at `startBeat`. */
  readonly from: number | null
  readonly curve: number
  readonly returnAtEnd: boolean
}

/** What a script plays goes through here, so that it is shown, can be recorded, and never sticks. */
export interface ScriptOutput {
  tone(tone: ToneGesture): void
  /** A note or a MIDI control. Held notes and pedals are tracked together with the slots' and the hands'. */
  play(to: Destination, gesture: KeyGesture | ControlGesture): void
  /** Like `channelValue`, with the channel's layers. */
  heardValue(name: string): number
  /** Ends the channel's slide. */
  setChannel(name: string, value: number): void
  /** Ends the channel's old slide at once. */
  slide(name: string, slide: Slide): void
  endSlides(): void
  /** Lets go of the script's notes and pedals. */
  release(): void
}

/** Where a gesture was played. What comes from the window, and SysEx, may have no MIDI channel. */
export interface Origin {
  readonly hand: string
  readonly midiChannel?: number
}

/** The live side: controllers and the window. */
export interface HandInput {
  /**
   * Sounds a gesture, and offers it to the slots and to capture. `hand` names the device. `time` is when the driver
   * saw it, at or a little before the clock's now. A mapping gives the `midiChannel` of its knob, which the gesture lacks.
   */
  play(hand: string, gesture: KeyGesture | ControlGesture, time: number, midiChannel?: number): void
  /** Passes a SysEx message on, if the slot that hears that device plays to a port, and offers it to the slots. */
  playSysEx(hand: string, bytes: readonly number[], time: number): void
  /** Where what a device plays on a channel is sounded now; undefined if no slot listens to it. */
  destinationOf(hand: string, midiChannel: number): Destination | undefined
  /** Where the MIDI control stands that a device would turn with this target; undefined if nobody has moved it. */
  valueOf(origin: Origin, target: MidiControl): number | undefined
  /** Lets go of one device's notes and pedals, or of every device's. */
  release(hand?: string): void
}

/** What the engine lends to the script runner, the MIDI rig and the performance recorder. */
export interface EngineContext {
  readonly clock: Clock
  /** It is driven by a real clock, so time spent on one thing delays the next. */
  readonly realTime: boolean
  readonly set: KnobSet
  readonly hands: HandInput
  readonly scriptOutput: ScriptOutput
  readonly turningStatus: LiveState['turning']
  readonly macroStatus: LiveState['macros']
  /** Whether a running script has set `midi.event`. */
  readonly scriptHearsMidi: boolean
  /** Likewise for `osc.event`. */
  readonly scriptHearsOsc: boolean
  readonly sceneStatus: LiveState['scenes']
  readonly songStatus: LiveState['song']
  readonly performanceStatus: LiveState['performance']
  /** Whether anything gives the musician a beat. */
  readonly hasBeat: boolean
  /** Every event, as it happens. */
  readonly events: Signal<[event: EngineEvent]>
  /** Valid messages from the inputs, except clock ticks and active sensing. The MIDI rig emits them. */
  readonly midiReceived: Signal<[port: string, bytes: readonly number[]]>
  /** Every OSC message but the echoes. */
  readonly oscReceived: Signal<[message: HeardOsc]>
  readonly panicked: Signal
  /** Another set has replaced the open one. The transport is stopped. */
  readonly setOpened: Signal
  /** Changes fields of the set, outside undo. */
  updateSet(fields: Partial<Omit<KnobSet, 'slots'>>): void
  /** Like `updateSet`, as a step that can be undone. */
  editSet(label: string, fields: Partial<Omit<KnobSet, 'slots'>>): void
  /** Runs a command now. Throws a `UserError` if it is refused. */
  command(command: Command): void
  emit(from: Emitter, body: EventBody): void
  notify(notice: Notice): void
  /** To wherever the user's settings say, if OSC is on and the set has been played. */
  sendOsc(message: OscMessage): void
  /** Without its layers, and exact in mid-slide. A parameter starts at its initial value, any other channel at 0. */
  channelValue(name: string): number
  soundState(): SoundState
  /** The events that bring back, after `soundState`, the notes and MIDI controls that are in force now. */
  heldEvents(): EngineEvent[]
  slot(number: number): SlotRecorder
}
