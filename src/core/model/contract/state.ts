import type { ClockOrigin } from '../../time/clock'
import type { Motion } from '../pattern/motion'
import type { LaneStart } from '../pattern/passes'
import { clipAt, hasOtherClips } from '../set/clips'
import type { KnobSet } from '../set/set'
import type { SlotData } from '../set/slot'
import type { SetPatch } from '../set/patch'
import type { EngineEvent } from '../events/events'
import type { InstrumentSettings } from '../sound/instruments'
import type { MacroStatus } from './macro-commands'
import type { MidiStatus, MonitorEntry } from './midi-commands'
import type { OscStatus } from './osc-settings'
import type { PerformanceStatus } from './performance-commands'
import type { SceneStatus, SongStatus } from './scene-commands'
import type { ScreenPicture } from './screen'
import type { ScriptStatus } from './script-commands'

export type SlotPhase =
  | 'empty'
  /** Waiting for the first note or move, or for the count-in. */
  | 'armed'
  | 'recording'
  /** Closed early: it records on until the beat or bar. */
  | 'closing'
  /** Launched, and waiting for `changeAtBeat`. */
  | 'starting'
  | 'playing'
  | 'overdubbing'
  /** Playing until `changeAtBeat`. */
  | 'stopping'
  /** It will play when the transport does. */
  | 'ready'
  | 'stopped'

/** Whether Play or stop would stop a slot, rather than play it. */
export function isStarted(phase: SlotPhase): boolean {
  return phase !== 'empty' && phase !== 'stopped' && phase !== 'stopping'
}

export interface SlotStatus {
  readonly phase: SlotPhase
  /** For `lanePlace(pattern, lane, direction, travelAt(…))`. While recording, the travel is the position. */
  readonly motion: Motion | null
  readonly changeAtBeat: number | null
  /** The clip that is queued or armed, while the present one goes on. */
  readonly nextClip: number | null
  /** The clip that is held as a fill. */
  readonly fill: number | null
  /** Neither muted nor left out of a solo. */
  readonly audible: boolean
  /** For `lanePlace`, by `laneKey`. Only lanes that fade or are triggered have one. */
  readonly laneStarts: Readonly<Record<string, LaneStart>>
  /** The lanes that a hand has now, with the travel at which it took them. */
  readonly touches: readonly { readonly lane: string; readonly since: number }[]
}

/** Those with no clip. A slot that is armed, or waits for a pattern, is not free. */
export function freeSlots(set: Pick<KnobSet, 'slots'>, live: Pick<LiveState, 'slots'>): number[] {
  return live.slots.flatMap(({ phase }, index) =>
    phase === 'empty' && !hasOtherClips(set.slots[index]!) ? index + 1 : [],
  )
}

/** What one clip of a slot is doing. One that is about to be relieved is 'stopping'. */
export function statusOfClip(slot: SlotData, status: SlotStatus, clip: number): SlotStatus {
  const { nextClip, phase, motion } = status
  if (clip === slot.clip && nextClip === null) return status
  const own = clip === slot.clip && motion
  if (own && phase === 'armed') return { ...status, phase: 'playing', changeAtBeat: null }
  if (own) return phase === 'closing' ? status : { ...status, phase: 'stopping' }
  const silent = { ...status, motion: null, touches: [], laneStarts: {} }
  const { pattern } = clipAt(slot, clip)
  if (clip === nextClip && phase === 'closing') return { ...silent, phase: pattern ? 'starting' : 'armed' }
  if (clip === nextClip && phase !== 'stopping') return silent
  return { ...silent, phase: pattern ? 'stopped' : 'empty', changeAtBeat: null }
}

/** What Keep turning is doing. A MIDI control goes by where it arrives, as in `Update.values`. */
export interface TurningStatus {
  /** Those whose movement has not ended yet. */
  readonly listening: readonly string[]
  /** Those that offer Loop that. */
  readonly offered: readonly string[]
  /** Loop while held is down. */
  readonly held: boolean
  /** The next movement that loops will be a layer. */
  readonly layering: boolean
  /** The lane that the knobs for "the last knob" shape, if any knob loops. */
  readonly inHand?: { readonly slot: number; readonly lane: string }
}

/** What is true now, but not saved. */
export interface LiveState {
  readonly transport: { readonly running: boolean; readonly origin: ClockOrigin; readonly tempo: number }
  readonly slots: readonly SlotStatus[]
  readonly scenes: SceneStatus
  readonly song: SongStatus
  readonly turning: TurningStatus
  readonly macros: MacroStatus
  /** What the next undo and redo would do, such as "Overdub". */
  readonly history: { readonly undo: string | null; readonly redo: string | null }
  readonly script: ScriptStatus
  /** Null unless the script has drawn. */
  readonly screen: ScreenPicture | null
  readonly midi: MidiStatus
  readonly osc: OscStatus
  readonly performance: PerformanceStatus
  /** The sound that is being tried out. */
  readonly audition: InstrumentSettings | null
}

export interface Notice {
  readonly level: 'info' | 'warning' | 'error'
  readonly text: string
}

/** What changed since the last update. The first one has all of `live` and `values`. */
export interface Update {
  /** The engine's clock now. */
  readonly time: number
  readonly set?: SetPatch
  readonly live?: Partial<LiveState>
  /**
   * The latest value of each control that moved, by `targetKey`. A parameter never listed has its initial value. A MIDI
   * control is listed as it was played, such as `cc:3:74`, whatever its receiver; and as it arrived, such as
   * `port:Synth:cc:1:74` or `instrument:keys:cc:3:74`. It is the centre: what layers add is under its `layersKey`.
   */
  readonly values?: Readonly<Record<string, number>>
  readonly notices?: readonly Notice[]
  /** The script's prints and errors, for the console, and its notes, MIDI and values, for the timeline. Bounded. */
  readonly scriptEvents?: readonly EngineEvent[]
  readonly monitor?: readonly MonitorEntry[]
}
