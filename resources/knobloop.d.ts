// The API of Knobloop's scripts. For completion in another editor, begin a script with
//   /// <reference path="knobloop.d.ts" />
// Knobloop's own editor takes its help from this file too, so every declaration has a comment.

type Instrument = 'keys' | 'bass' | 'pad' | 'drums' | (string & {})

/** Tasks that wait for seconds or beats, and the position of the transport. */
declare const clock: {
  /** Runs an async function at once, up to its first wait. Returns an id for `clock.cancel`. */
  run<Args extends unknown[]>(fn: (...args: Args) => unknown, ...args: Args): number
  /** The task never resumes. A finished or unknown id is harmless, and a task may cancel itself. */
  cancel(id: number | null | undefined): void
  /** Waits, whatever the tempo. Repeating it does not drift. Use it with `await`. */
  sleep(seconds: number): Promise<void>
  /** Waits for the next multiple of `beats`, plus `offset`, strictly after now. Use it with `await`. */
  sync(beats: number, offset?: number): Promise<void>
  /** The position, in beats. */
  get_beats(): number
  /** The tempo, in BPM. */
  get_tempo(): number
  /** The seconds in a beat. */
  get_beat_sec(): number
  /** Your functions for Play and Stop. */
  transport: {
    /** Set it to a function. It is called when the transport starts, from any source. */
    start?: () => unknown
    /** Set it to a function. It is called when the transport stops, from any source. */
    stop?: () => unknown
  }
  /** Set it to a function. It gets the new BPM, from any source. */
  tempo_change_handler?: (bpm: number) => unknown
}

/** The tempo and the channels, by name. */
declare const params: {
  /** Sets 'clock_tempo', within 1–300. Any other name is a channel. */
  set(name: string, value: number): void
  /** Reads 'clock_tempo', or a channel without its layers. */
  get(name: string): number
}

/** A recorder of timed events. */
interface PatternTime {
  /** Set it to a function. It gets each event on playback. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- an event has whatever shape the script gave it
  process?: (event: any) => unknown
  /** Begins a new recording. The loop begins at the first event watched. */
  rec_start(): void
  /** Ends the loop here, without playing it. */
  rec_stop(): void
  /** Stores a copy of any JSON value while recording or overdubbing. Otherwise it does nothing. */
  watch(event: unknown): void
  /** Processes the first event at once, and loops. It does nothing when empty. */
  start(): void
  /** Stops playing, and ends an overdub. */
  stop(): void
  /** With 1, and only while playing, `watch` adds events where the playhead is. They play from the next pass. */
  set_overdub(state: number | boolean): void
  /** Multiplies durations, at once: 2 is half speed. */
  set_time_factor(factor: number): void
  /** Stops and empties it. The factor is 1 again. */
  clear(): void
  /** 1 while it records, else 0. */
  readonly rec: 0 | 1
  /** 1 while it plays, else 0. */
  readonly play: 0 | 1
  /** 1 while it overdubs, else 0. */
  readonly overdub: 0 | 1
  /** The number of events. */
  count: number
  /** The events, from index 0. Assign `event`, `time` and `count` to a stopped pattern to load it. */
  event: unknown[]
  /** The seconds from each event to the next, before the factor. */
  time: number[]
  /** What durations are multiplied by. */
  time_factor: number
}

/** One of the window's slots. It hears the controllers by itself. */
interface Slot extends PatternTime {
  /** For a slot: 0 for a free loop, or the beats to which its start and length are rounded. */
  sync: number
}

/** Recorders of the script's own. */
declare const pattern_time: {
  /** Makes an empty recorder. Set its `process` to a function. */
  new: () => PatternTime
}

/** One of the window's slots, 1 to 16, with the members of a `pattern_time`. */
declare function slot(n: number): Slot

/** Keeps data in the set. */
declare const tab: {
  /** Keeps any JSON value, or a pattern, in the set under a name. */
  save(data: unknown, name: string): void
  /** A copy of what was saved under the name, or null. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- it has whatever shape the script saved
  load(name: string): any
}

/** Sets the tempo, within 1–999. The position does not jump. */
declare function temposet(bpm: number): void
/** The tempo, in BPM. */
declare function tempoget(): number
/** The seconds that so many beats last at the current tempo. */
declare function tempodur(beats: number): number
/** The position, in beats. */
declare function now(): number
/** The seconds to the beat `n` from now (1 if left out), on the grid that `n` implies: 1 for 4, ½ for 3.5. */
declare function nextbeat(n?: number): number
/** The seconds to a place in the bar, counted from 0. It is 0 when exactly there. */
declare function onbeat(beat?: number, barLength?: number): number
/** The seconds of the next value of a rhythm in beats. The first call waits to a multiple of the first value. */
declare function nextrh(rhythm: readonly number[], id?: string | number, direction?: number): number
/** The next value of an array, remembered under `id`. A fraction as `direction` repeats values; a negative goes back. */
declare function iterArr<T>(
  array: readonly T[],
  id: string | number,
  direction?: number,
  start?: number,
  end?: number,
): T
/** After `nextbeat(delay)` (1 if left out), slides a channel to `destination`. With `endReset` it then jumps back. */
declare function linslide(
  channel: string,
  beats: number,
  destination: number,
  delay?: number,
  curve?: number,
  endReset?: number | boolean,
  initial?: number,
): void
/** The value of a channel, such as 'bass.cutoff', with its layers. An unset channel reads 0. */
declare function chnget(name: string): number
/** Sets a channel, and ends its slide. The value comes first. */
declare function chnset(value: number, name: string): void
/** Reads the targets of a macro, or sets them, as in [{ target: 'bass.cutoff', from: 200, to: 3200 }]. Its channel is 'macro.' and its name. */
declare function macro(name: string, targets?: MacroTarget[]): MacroTarget[] | undefined
interface MacroTarget {
  target: string | { kind: string; midiChannel: number; number?: number; port?: string }
  from: number
  to: number
  curve?: number
}
/** Plays a note after a wait. The duration is in seconds, the amplitude from 0 to 1, the frequency in Hz. */
declare function schedule(
  instrument: Instrument,
  seconds: number,
  duration?: number,
  amplitude?: number,
  frequency?: number,
): void
/** Calls a function later. The wait is held in beats, so it follows a change of tempo. */
declare function schedule<Args extends unknown[]>(
  fn: (...args: Args) => unknown,
  seconds: number,
  ...args: Args
): void

/** What a `loopevent` plays. */
interface LoopOptions {
  /** 'keys' if left out. */
  instrument?: Instrument
  /** Degrees of the current scale, one for each note, in a cycle. */
  degrees?: number | readonly number[]
  /** MIDI note numbers, in place of degrees. For drums: 36 kick, 38 snare, 42 closed hi-hat. */
  notes?: number | readonly number[]
  /** The beats from each note to the next. A negative value is a rest. */
  rhythm?: number | readonly number[]
  /** The length of each note, in beats. Nine tenths of its step if left out. */
  duration?: number | readonly number[]
  /** From 0 to 1; 0.5 if left out. */
  amplitude?: number | readonly number[]
  /** How likely each note is to play, from 0 to 1. */
  chance?: number
  /** The step through the degrees, as in `iterArr`. */
  direction?: number
}

/** Loops degrees over a rhythm. The same id replaces the loop in time; the id alone ends it. */
declare function loopevent(id: string | number, options?: LoopOptions): void
/** The frequency of a degree of the current scale, negative too. At first 0 is middle C, in C major. */
declare function cpstuni(degree: number): number
/** The frequency of a MIDI note number: 69 is 440 Hz. */
declare function cpsmidinn(note: number): number
/** Sets the scale: a mode, a list of ratios, the text of a Scala file, or 'set' for the Sound tab's tuning. `root` is a MIDI note. */
declare function scale(scale?: string | readonly number[], root?: number): void
/** Sets how much of an instrument, from 0 to 1, goes straight out, to the delay or to the reverb. */
declare function patchsig(
  instrument: Instrument,
  destination: 'outs' | 'delay' | 'reverb',
  level?: number,
): void

/** What `midi.event` is given. */
interface MidiMessage {
  /** 'note_on', 'note_off', 'cc', 'pitchbend', 'key_pressure', 'channel_pressure', 'program_change' and others. */
  type: string
  /** The message's channel, 1 to 16. */
  ch: number
  /** The message's note number. */
  note: number
  /** The message's velocity. */
  vel: number
  /** The message's controller number. */
  cc: number
  /** The message's value: up to 127, or 16383 for a bend. */
  val: number
  /** The message as it arrived. */
  bytes: number[]
  /** The name of the message's input. */
  port: string
}

/** MIDI out and in. `port` is the name of an output or of an instrument; left out, it is the main output. */
declare const midi: {
  /** Sends one whole message, such as [0x90, 60, 100]. */
  send(bytes: readonly number[] | Uint8Array | MidiMessage, port?: string): void
  /** Plays a note and releases it. Left out, the velocity is 100, the duration 0.25 seconds, and the channel 1. */
  note(note: number, velocity?: number, duration?: number, channel?: number, port?: string): void
  /** Sends a control change. The value is rounded, and kept within 0–127. */
  cc(number: number, value: number, channel?: number, port?: string): void
  /** Set it to a function. It gets each message from the inputs. */
  event?: (message: MidiMessage) => unknown
}

/** An array of 1s and 0s with the hits spread evenly, beginning with a hit. */
declare function euclidean(hits: number, steps: number): number[]
/** A number from `low` up to, but not including, `high`. It is seeded from the set, like `Math.random`. */
declare function random(low?: number, high?: number): number
/** Wraps `x` into the range from `low` up to, but not including, `high`. */
declare function wrap(x: number, low: number, high: number): number
/** Writes a line in the console. */
declare function print(...values: unknown[]): void

/** Functions that a script may define at its top level. */
interface ScriptFunctions {
  /** Define it, and it is called once the script has been evaluated. */
  init(): unknown
  /** Define it, and it gets the three keys: `z` is 1 for down and 0 for up. */
  key(n: number, z: 0 | 1): unknown
  /** Define it, and it gets the three encoders: `delta` is the steps turned. */
  enc(n: number, delta: number): unknown
}
