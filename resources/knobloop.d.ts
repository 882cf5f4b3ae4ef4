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

/** What `params.add` is given. */
interface ParamOptions {
  /** 'number', 'option', 'control', 'binary', 'trigger', 'separator' or 'group'. */
  type: string
  /** The name of the param's channel. */
  id?: string
  /** What its knob is called. */
  name?: string
  /** A number's lowest value. */
  min?: number
  /** A number's highest value. */
  max?: number
  /** Its value until it is first turned. An option's counts from 1. */
  default?: number
  /** Whether `params.delta` takes a number round from one end to the other. */
  wrap?: boolean
  /** An option's names. */
  options?: readonly unknown[]
  /** A control's range. */
  controlspec?: ControlSpec
  /** A binary's: 'toggle', 'momentary' or 'trigger'. */
  behavior?: string
  /** How many of the next entries a group holds. */
  n?: number
  /** Gives the text for `param.get()`. */
  formatter?: (param: { get(): number }) => unknown
  /** Gets each new value. */
  action?: (value: number) => unknown
}

/** The script's own knobs, and the tempo and the channels by name. */
declare const params: {
  /** Sets a param and calls its action, unless `silent`. 'clock_tempo' is the tempo, within 1–300; any other name is a channel. */
  set(name: string, value: number, silent?: boolean): void
  /** Reads a param, 'clock_tempo' or a channel. */
  get(name: string): number
  /** Turns it by so many steps of an encoder. */
  delta(name: string, d: number): void
  /** Its value as text. */
  string(name: string): string
  /** Adds a knob: a channel with a range, which is saved in the set. */
  add(options: ParamOptions): void
  /** Adds a knob for whole numbers. */
  add_number(
    id: string,
    name?: string,
    min?: number,
    max?: number,
    initial?: number,
    formatter?: ParamOptions['formatter'],
    wrap?: boolean,
  ): void
  /** Adds a knob that chooses among names. Its value counts from 1. */
  add_option(id: string, name: string, options: readonly unknown[], initial?: number): void
  /** Adds a smooth knob, with the range of a `controlspec`. */
  add_control(id: string, name?: string, spec?: ControlSpec, formatter?: ParamOptions['formatter']): void
  /** Adds a button whose value is 0 or 1. */
  add_binary(id: string, name?: string, behavior?: 'toggle' | 'momentary' | 'trigger', initial?: number): void
  /** Adds a button that calls its action. */
  add_trigger(id: string, name?: string): void
  /** A heading for the params that follow. */
  add_separator(id?: string, name?: string): void
  /** A heading for the next `n` entries. */
  add_group(id: string, name: string | number, n?: number): void
  /** The function gets each new value, whether from a hand, a loop, a scene or the script. */
  set_action(id: string, action: (value: number) => unknown): void
  /** Calls every action but the triggers'. */
  bang(): void
  /** The same as `bang`: the set has the saved values. */
  default(): void
  /** Takes a param's knob out of the window. */
  hide(id: string): void
  /** Puts it back. */
  show(id: string): void
}

/** The range and the curve of a control. */
interface ControlSpec {
  /** The start of its range. */
  minval: number
  /** The end of its range. */
  maxval: number
  /** Its curve: 'lin', 'exp' or 'db'. */
  warp: string
  /** What its values are rounded to; 0 for nothing. */
  step: number
  /** Its value at first. */
  default: number
  /** Shown after its value. */
  units: string
  /** The share of its travel for one step of `params.delta`: 0.01 unless it is given. */
  quantum: number
  /** Whether `params.delta` goes round from one end to the other. */
  wrap: boolean
  /** The value at a share of its travel, from 0 to 1. */
  map(share: number): number
  /** The share of its travel at a value. */
  unmap(value: number): number
  /** Keeps a value in its range and on its steps. */
  constrain(value: number): number
  /** Another like it. */
  copy(): ControlSpec
}

/** Ranges for `params.add_control`. */
declare const controlspec: {
  /** Makes one. `warp` is 'lin', 'exp' or 'db'. */
  new: (
    min?: number,
    max?: number,
    warp?: string,
    step?: number,
    initial?: number,
    units?: string,
    quantum?: number,
    wrap?: boolean,
  ) => ControlSpec
  /** Makes one from { min, max, warp, step, default, units, quantum, wrap }. */
  def(fields: Partial<ControlSpec> & { min?: number; max?: number }): ControlSpec
  /** 0 to 1. */
  readonly UNIPOLAR: ControlSpec
  /** −1 to 1. */
  readonly BIPOLAR: ControlSpec
  /** 0 to 1. */
  readonly AMP: ControlSpec
  /** −1 to 1. */
  readonly PAN: ControlSpec
  /** −60 to 0 dB. */
  readonly DB: ControlSpec
  /** 20 to 20,000 Hz. */
  readonly FREQ: ControlSpec
  /** 0.1 to 100 Hz. */
  readonly LOFREQ: ControlSpec
  /** 25 to 4,200 Hz. */
  readonly MIDFREQ: ControlSpec
  /** 0.1 to 20,000 Hz. */
  readonly WIDEFREQ: ControlSpec
  /** −20 to 20 Hz. */
  readonly DETUNE: ControlSpec
  /** 0 to π. */
  readonly PHASE: ControlSpec
  /** 0.001 to 2. */
  readonly RQ: ControlSpec
  /** 0 to 127. */
  readonly MIDI: ControlSpec
  /** 0 to 127, at 60. */
  readonly MIDINOTE: ControlSpec
  /** 1 to 127. */
  readonly MIDIVELOCITY: ControlSpec
  /** 1/8 to 8. */
  readonly RATE: ControlSpec
  /** 0 to 20. */
  readonly BEATS: ControlSpec
  /** 0.0001 to 1 s. */
  readonly DELAY: ControlSpec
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
  /** The number of the event that is playing, from 1. A slot has none. */
  readonly step: number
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
  /** For a slot: the names of its controls' lanes, such as `bass.cutoff` or `cc:1:74`. */
  readonly lanes: string[]
  /** For a slot: the settings of one of its `lanes`, to read and to assign. */
  lane(name: string): Lane
  /** For a slot: plays one of its clips, by number or name, from its next line. */
  launch(clip: number | string): void
  /** For a slot: the number of the clip that plays, or would. The other members are about that clip. */
  readonly clip: number
  /** For a slot: the number of the clip that waits for its line, or null. */
  readonly next_clip: number | null
  /** For a slot: the numbers of its clips that are not empty. */
  readonly clips: number[]
}

/** The lane of a control in a slot. */
interface Lane {
  /** For a lane: whether it is silent. */
  muted: boolean
  /** For a lane: scales its movement, from −2 to 2. */
  depth: number
  /** For a lane: shifts it by a share of the range, from −1 to 1. */
  offset: number
  /** For a lane: 'add' makes it a layer. */
  mode: 'set' | 'add'
  /** For a lane: it plays once at each such note. Left out, they are its own slot and any pitch. With null it loops. */
  trigger: { slot?: number | null; pitch?: number | null } | null
  /** For a lane: its own rate, from 1/8 to 8. */
  speed: number
  /** For a lane: the share of its depth that it loses on each pass, from 0 to 1. */
  fade: number
  /** For a lane: 0 plays its own curve, 1 its first take, and 0.5 the movement half way between. */
  blend: number
  /** For a lane: how far each pass strays among its takes, from 0 to 1. */
  vary: number
  /** For a lane: how many earlier movements it keeps. */
  readonly takes: number
}

/** Recorders of the script's own. */
declare const pattern_time: {
  /** Makes an empty recorder. Set its `process` to a function. */
  new: () => PatternTime
}

/** One of the window's slots, 1 to 16, with the members of a `pattern_time`. */
declare function slot(n: number): Slot

/** The set's scenes. */
declare const scene: {
  /** Launches a scene, by its number or name, on the next bar line, or on the one just reached. It leaves the song. */
  launch(which: number | string): void
  /** The number of the scene that plays, or null. */
  current(): number | null
  /** The name of a scene, or else of the one that plays. Null if none does. */
  name(which?: number): string | null
}

/** The set's song. */
declare const song: {
  /** Plays the song from a bar (1 if left out), on the next bar line, or on the one just reached. */
  play(bar?: number): void
  /** The bar that the song is in, from 1, or null if it is not playing. */
  bar(): number | null
}

/** Keeps data in the set, and looks into arrays and objects. */
declare const tab: {
  /** Keeps any JSON value, or a pattern, in the set under a name. */
  save(data: unknown, name: string): void
  /** A copy of what was saved under the name, or null. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- it has whatever shape the script saved
  load(name: string): any
  /** Prints each key with its value. */
  print(t: object): void
  /** The number of entries that are not empty. */
  count(t: object): number
  /** The keys, in order. */
  sort(t: object): (string | number)[]
  /** Whether it has that value. */
  contains(t: object, value: unknown): boolean
  /** The key of a value, or undefined. An array's count from 0. */
  key(t: object, value: unknown): string | number | undefined
  /** An object that leads from the values to their keys. */
  invert(t: object): Record<string, string | number>
  /** An array of the values that pass a test. */
  select_values<T>(
    t: readonly T[] | Record<string, T>,
    test: (value: T, key: string | number) => unknown,
  ): T[]
  /** Writes the changes into `t`. */
  update<T extends object>(t: T, changes: object): T
  /** A copy of the defaults, with the custom values that have the same keys. */
  gather<T extends object>(defaults: T, custom?: object): T
  /** The lines of a text. */
  lines(text: string): string[]
  /** The parts of a text between separators, or between spaces. */
  split(text: string, separator?: string): string[]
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
  /** A port by name or number. Port 1 is the main output, and hears every input; from 2 on they are the instruments. */
  connect(port?: number | string): MidiConnection
  /** The 16 numbered ports, from index 0. */
  readonly vports: MidiConnection[]
  /** Decodes the bytes that a connection's `event` gets. */
  to_msg(data: readonly number[]): Omit<MidiMessage, 'bytes' | 'port'>
  /** The bytes of a message, such as { type: 'cc', cc: 74, val: 20 }. */
  to_data(message: Partial<MidiMessage>): number[]
}

/** What `midi.connect` gives. */
interface MidiConnection {
  /** The port's name. */
  readonly name: string
  /** Set it to a function. It gets the bytes of each message that the port hears. */
  event?: (data: number[]) => unknown
  /** Sends bytes, or a message as `midi.to_msg` gives it. */
  send(data: readonly number[] | Partial<MidiMessage>): void
  /** Starts a note. Left out, the velocity is 100 and the channel 1. */
  note_on(note: number, vel?: number, ch?: number): void
  /** Ends a note. */
  note_off(note: number, vel?: number, ch?: number): void
  /** Sends a control change. */
  cc(cc: number, val: number, ch?: number): void
  /** Bends, from 0 to 16383. The middle is 8192. */
  pitchbend(val: number, ch?: number): void
  /** Sends the pressure on one key. */
  key_pressure(note: number, val: number, ch?: number): void
  /** Sends the pressure on a channel. */
  channel_pressure(val: number, ch?: number): void
  /** Chooses a program, from 0. */
  program_change(val: number, ch?: number): void
  /** Sends MIDI Start. */
  start(): void
  /** Sends MIDI Stop. */
  stop(): void
  /** Sends MIDI Continue. */
  continue(): void
  /** Sends one tick of MIDI clock. */
  clock(): void
  /** Sends a song position, as its two bytes. */
  song_position(lsb: number, msb: number): void
  /** Chooses a song. */
  song_select(val: number): void
}

/** An array of 1s and 0s with the hits spread evenly, beginning with a hit. */
declare function euclidean(hits: number, steps: number): number[]
/** A number from `low` up to, but not including, `high`. It is seeded from the set, like `Math.random`. */
declare function random(low?: number, high?: number): number
/** Wraps `x` into the range from `low` up to, but not including, `high`. */
declare function wrap(x: number, low: number, high: number): number
/** Writes a line in the console. */
declare function print(...values: unknown[]): void

/** norns' arithmetic. */
declare const util: {
  /** Maps `f` from the range slo–shi to dlo–dhi, and keeps it there. */
  linlin(slo: number, shi: number, dlo: number, dhi: number, f: number): number
  /** As `linlin`, to an exponential range, such as one of frequencies. */
  linexp(slo: number, shi: number, dlo: number, dhi: number, f: number): number
  /** As `linlin`, from an exponential range. */
  explin(slo: number, shi: number, dlo: number, dhi: number, f: number): number
  /** As `linlin`, between two exponential ranges. */
  expexp(slo: number, shi: number, dlo: number, dhi: number, f: number): number
  /** Keeps `n` from `min` to `max`. */
  clamp(n: number, min: number, max: number): number
  /** Wraps a whole number into `min` to `max`, both included. */
  wrap(n: number, min: number, max: number): number
  /** Wraps above `max`, and stops at `min`. */
  wrap_max(n: number, min: number, max: number): number
  /** To the nearest multiple of `quant`, or of 1. Halves go up. */
  round(number: number, quant?: number): number
  /** Up to a multiple of `quant`, or of 1. */
  round_up(number: number, quant?: number): number
  /** The amplitude of a level in dB. */
  dbamp(db: number): number
  /** Degrees as radians. */
  degs_to_rads(degrees: number): number
  /** Radians as degrees. */
  rads_to_degs(radians: number): number
  /** Seconds as text, such as '1:02:03'. */
  s_to_hms(s: number): string
  /** The seconds since the script began. */
  time(): number
  /** Whether a text begins with another. */
  string_starts(s: string, start: string): boolean
  /** Shortens a text, with dots, to so many pixels of the screen. */
  trim_string_to_width(s: string, width: number): string
  /** The first letter of each word. */
  acronym(name: string): string
}

// A scale's or a chord's name, or its place in the list, from 1.
type NoteSetName = string | number
type NoteSet = { name: string; alt_names: string[]; intervals: number[] }

/** norns' scales, chords and names of notes. Notes are MIDI numbers. */
declare const musicutil: {
  /** 'C', 'C#' and so on. */
  readonly NOTE_NAMES: string[]
  /** The 41 scales, each with its `name` and `intervals`. */
  readonly SCALES: NoteSet[]
  /** The 26 chords, each with its `name` and `intervals`. */
  readonly CHORDS: NoteSet[]
  /** The notes of a scale, up to and including its top root. */
  generate_scale(root_num: number, scale_type?: NoteSetName, octaves?: number): number[]
  /** So many notes of a scale: 8 if left out. */
  generate_scale_of_length(root_num: number, scale_type?: NoteSetName, length?: number): number[]
  /** The notes of a chord, such as 'minor 7'. Each inversion takes the next note up an octave. */
  generate_chord(root_num: number, chord_type?: NoteSetName, inversion?: number): number[]
  /** The chord of a numeral in a key, such as 'IV', 'ii7', 'IM7', 'vii*' or 'Vb'. */
  generate_chord_roman(root_num: number, scale_type: NoteSetName, roman_chord_type: string): number[]
  /** Every other note of the scale from a degree, counted from 1: three, or four with `seventh`. */
  generate_chord_scale_degree(
    root_num: number,
    scale_type: NoteSetName,
    degree: number,
    seventh?: boolean,
  ): number[]
  /** The names of the chords on a note that stay in a key. */
  chord_types_for_note(note_num: number, key_root: number, key_type: NoteSetName): string[]
  /** The nearest note of an array; of two, the first. */
  snap_note_to_array(note_num: number, snap_array: readonly number[]): number
  /** The nearest note of an array, for each. */
  snap_notes_to_array(note_nums: readonly number[], snap_array: readonly number[]): number[]
  /** Such as 'C#'. With its octave, 60 is 'C3', as on norns. */
  note_num_to_name(note_num: number, include_octave?: boolean): string
  /** The name of each note. */
  note_nums_to_names(note_nums: readonly number[], include_octave?: boolean): string[]
  /** In Hz. */
  note_num_to_freq(note_num: number): number
  /** The frequency of each note. */
  note_nums_to_freqs(note_nums: readonly number[]): number[]
  /** The nearest note. */
  freq_to_note_num(freq: number): number
  /** The nearest note of each frequency. */
  freqs_to_note_nums(freqs: readonly number[]): number[]
  /** Semitones as a ratio of frequencies. */
  interval_to_ratio(interval: number): number
  /** The ratio of each interval. */
  intervals_to_ratios(intervals: readonly number[]): number[]
  /** A ratio of frequencies in semitones. */
  ratio_to_interval(ratio: number): number
  /** The interval of each ratio. */
  ratios_to_intervals(ratios: readonly number[]): number[]
}

/** A cycle of values. Call it for the next one. */
interface Sequins<T> {
  (): T
  [index: number]: T | Sequins<T>
  /** Its values, from index 0. */
  data: (T | Sequins<T>)[]
  /** The number of its values. */
  readonly length: number
  /** The place of the last value given, from 1. */
  ix: number
  /** The value at that place, without moving on. */
  peek(): T
  /** How far it moves each time. It may be negative, or a sequins. */
  step(n: number | Sequins<number>): this
  /** The place of the next value, from 1. */
  select(n: number): this
  /** Gives it other values, and keeps its place. */
  settable(values: readonly (T | Sequins<T>)[] | Sequins<T>): this
  /** Goes back to the start, with the sequins inside it. */
  reset(): this
  /** Passes each value through a function. */
  map<Args extends unknown[]>(fn?: (value: T, ...args: Args) => T, ...args: Args): this
  /** Inside another, it takes only every nth turn. */
  every(n: number): this
  /** Inside another, it takes only its first n turns. */
  times(n: number): this
  /** Inside another, it takes only its first turn. */
  once(): this
  /** Inside another, it gives n values in a turn. */
  count(n: number): this
  /** Inside another, it gives all its values in a turn. */
  all(): this
  /** Inside another, it takes its turn if the function gives true. */
  cond(fn: () => unknown): this
  /** Inside another, it keeps its turn while the function gives true. */
  condr(fn: () => unknown): this
}

/** Makes a cycle of values, which may be sequins too. Call the result for the next value. */
declare function sequins<T>(values: readonly (T | Sequins<T>)[]): Sequins<T>

/** A function that is called every so many seconds, whatever the tempo. */
interface Metro {
  /** The metro's number, for `metro.free`. */
  readonly id: number
  /** Set it to a function. It gets the number of the tick. */
  event?: (stage: number) => unknown
  /** The seconds between ticks. */
  time: number
  /** The last tick, or -1 for no end. */
  count: number
  /** The number of the first tick: 1 unless it is set. */
  init_stage: number
  /** Whether the metro ticks. */
  readonly is_running: boolean
  /** Starts the metro, or starts it again. The first tick comes after `time`. */
  start(time?: number, count?: number, init_stage?: number): void
  /** Stops the metro. */
  stop(): void
}

/** Timers in seconds. */
declare const metro: {
  /** Makes a stopped metro. The arguments may also be the fields of one object. */
  init(event?: Metro['event'] | Partial<Metro>, time?: number, count?: number): Metro
  /** Stops a metro, by its id. */
  free(id: number): void
  /** Stops every metro. */
  free_all(): void
}

/** An action that a lattice calls in time. */
interface Sprocket {
  /** The sprocket's number in its lattice. */
  readonly id: number
  /** The sprocket's function. It gets the lattice's position in pulses. */
  action?: (transport: number) => unknown
  /** Its step, in whole notes: 1/4 is a beat. */
  division: number
  /** The share of two steps that the first takes, in percent: 50 is straight. */
  swing: number
  /** How late it is, from 0 to 1 step. */
  delay: number
  /** Of sprockets on one pulse, 1 goes first and 5 last. */
  readonly order: number
  /** Whether the sprocket turns. */
  enabled: boolean
  /** Gives the sprocket another function. */
  set_action(action: (transport: number) => unknown): void
  /** Gives the sprocket another step, in whole notes. */
  set_division(division: number): void
  /** Sets the sprocket's swing, in percent. */
  set_swing(swing: number): void
  /** Sets how late the sprocket is, from 0 to 1 step. */
  set_delay(delay: number): void
  /** Lets the sprocket go on from where it stopped. */
  start(): void
  /** Holds the sprocket. */
  stop(): void
  /** Starts or stops the sprocket. */
  toggle(): void
  /** Removes the sprocket. */
  destroy(): void
}

/** A pulse on the beat clock, which turns sprockets. */
interface Lattice {
  /** Whether the lattice pulses by itself. */
  readonly auto: boolean
  /** The pulses in a beat: 96 unless it was given. */
  readonly ppqn: number
  /** Whether the lattice runs. */
  readonly enabled: boolean
  /** The lattice's position, in pulses. */
  transport: number
  /** The lattice's sprockets, by id. */
  readonly sprockets: Record<number, Sprocket>
  /** Adds a sprocket, from { action, division, swing, delay, order, enabled }. */
  new_sprocket(options?: Partial<Sprocket>): Sprocket
  /** The older name of `new_sprocket`. */
  new_pattern(options?: Partial<Sprocket>): Sprocket
  /** Runs the lattice from where it is. */
  start(): void
  /** Holds the lattice. */
  stop(): void
  /** Starts or stops the lattice. */
  toggle(): void
  /** Stops the lattice, and goes back to its start. */
  reset(): void
  /** Runs the lattice from its start. */
  hard_restart(): void
  /** Moves on by one pulse, for a lattice that is not `auto`. */
  pulse(): void
  /** Ends the lattice and its sprockets. */
  destroy(): void
}

/** Sequencers on the beat clock. */
declare const lattice: {
  /** Makes a stopped lattice, from { auto, ppqn }. */
  new: (options?: { auto?: boolean; ppqn?: number }) => Lattice
}

/** 128 by 64 pixels in 16 greys. Lay a path, then `stroke` or `fill` it; `update` shows it all. */
declare const screen: {
  /** Makes it black. */
  clear(): void
  /** Shows what has been drawn. */
  update(): void
  /** The grey of what is drawn next, from 0 to 15. */
  level(value: number): void
  /** With 1, edges are smooth. */
  aa(state: number | boolean): void
  /** The width of strokes, in pixels. */
  line_width(w: number): void
  /** The ends of strokes. */
  line_cap(style: 'butt' | 'round' | 'square'): void
  /** The corners of strokes. */
  line_join(style: 'miter' | 'round' | 'bevel'): void
  /** Moves the pen. 0, 0 is the top left corner. */
  move(x: number, y: number): void
  /** Moves the pen by so much. */
  move_rel(x: number, y: number): void
  /** A line from the pen. */
  line(x: number, y: number): void
  /** A line from the pen, by so much. */
  line_rel(x: number, y: number): void
  /** A Bézier curve from the pen. */
  curve(x1: number, y1: number, x2: number, y2: number, x3: number, y3: number): void
  /** A Bézier curve, with its points counted from the pen. */
  curve_rel(x1: number, y1: number, x2: number, y2: number, x3: number, y3: number): void
  /** A rectangle. */
  rect(x: number, y: number, w: number, h: number): void
  /** A circle. */
  circle(x: number, y: number, r: number): void
  /** An arc, clockwise, in radians from three o'clock. */
  arc(x: number, y: number, r: number, angle1: number, angle2: number): void
  /** One pixel, for `fill`. */
  pixel(x: number, y: number): void
  /** A line back to the start of the path. */
  close(): void
  /** Paints the path's outline. */
  stroke(): void
  /** Paints the path's inside. */
  fill(): void
  /** Writes from the pen, which is on the baseline. */
  text(text: unknown): void
  /** Writes with the pen in the middle. */
  text_center(text: unknown): void
  /** Writes up to the pen. */
  text_right(text: unknown): void
  /** Writes from a point, at an angle. */
  text_rotate(x: number, y: number, text: unknown, degrees: number): void
  /** Writes around a point, at an angle. */
  text_center_rotate(x: number, y: number, text: unknown, degrees: number): void
  /** The width of a text, in pixels. */
  text_extents(text: unknown): number
  /** The size of text: 8 at first. Multiples of 8 are sharpest. */
  font_size(size: number): void
  /** Does nothing: there is one font. */
  font_face(index: number): void
  /** Does nothing: the screen never sleeps. */
  ping(): void
}

type OscValue = number | string | boolean | null

/** Open Sound Control, once it is turned on in the settings. */
declare const osc: {
  /** Set it, and it gets each message: its address, its arguments, and the host and port that it came from. */
  event: ((path: string, args: OscValue[], from: [string, number]) => unknown) | undefined
  /** Sends a message, with its numbers as floats. It goes where the settings say, whatever `to` is. */
  send(to: unknown, path: string, args?: OscValue[]): void
}

/** Functions that a script may define at its top level. */
interface ScriptFunctions {
  /** Define it, and it is called once the script has been evaluated. */
  init(): unknown
  /** Define it, and it gets the three keys: `z` is 1 for down and 0 for up. */
  key(n: number, z: 0 | 1): unknown
  /** Define it, and it gets the three encoders: `delta` is the steps turned. */
  enc(n: number, delta: number): unknown
  /** Define it to draw on the screen, and call it when the picture has changed. It runs soon after, between notes. */
  redraw(): unknown
}
