import type { PlacedPattern } from '../../model/contract/imports'
import type { SlotPhase } from '../../model/contract/state'
import type { Motion, Playhead } from '../../model/pattern/motion'
import type { Joining } from '../../model/set/history'
import type { SlotData } from '../../model/set/slot'

// The states of a loop. docs/looping.md has the table of what each event does in each of them.

export type Afterwards = 'stop' | 'play' | 'overdub'

/** A pattern from the library or a file, on its way into a slot. */
export interface Load extends Omit<PlacedPattern, 'slot'> {
  /** Loads that share it are one step to undo. */
  readonly step: { readonly label: string }
}

/** What will happen on a coming grid line. Whatever the loop plays now goes on until then. */
export interface Cue {
  readonly beat: number
  /** The line is found again on this grid, the slot's or the set's, if that changes or the beat jumps. */
  readonly grid: 'sync' | 'bar'
  /** From that line on the loop plays, or else it is stopped. */
  readonly plays: boolean
  /** Its travel at the line. */
  readonly travel: number
  readonly overdub: boolean
  readonly load: Load | null
}

/** How a take ended. */
export interface Closing {
  /** The beat at which a synced take's second pass begins. */
  readonly endBeat: number | null
  /** The musician went on over the downbeat, so its notes have been heard already. */
  readonly playedOn: boolean
  readonly time: number
}

export type LoopState =
  /** `closing` lets a script's `rec_stop()` and then `start()` carry on in phase, as closing by hand does. */
  | { readonly name: 'idle'; readonly closing?: Closing }
  /** `replaced` is where the old pattern was playing, for undoing the take. */
  | { readonly name: 'armed'; readonly replaced: Playhead | null }
  /** `endBeat` is the end of a fixed length. */
  | { readonly name: 'recording'; readonly endBeat: number | null }
  | { readonly name: 'closing'; readonly endBeat: number; readonly afterwards: Afterwards }
  /** `hasEntered`: the playhead is running up to the line already, for what comes just ahead of it. */
  | { readonly name: 'waiting'; readonly cue: Cue; readonly hasEntered?: boolean }
  | { readonly name: 'playing' }
  | { readonly name: 'overdubbing' }

export const IDLE: LoopState = { name: 'idle' }

/** What the events of takes and of cues need of their loop. */
export interface LoopMachine {
  readonly state: LoopState
  readonly withScript: boolean
  enter(state: LoopState): void
  start(): void
  stop(): void
  launch(motion: Motion, overdub: boolean): void
  setOverdub(on: boolean): void
  replace(label: string, change: Partial<SlotData>, play?: () => void, joining?: Joining): void
  follow(): void
}

export function hasEntered(state: LoopState): boolean {
  return state.name === 'waiting' && state.hasEntered === true
}

export function hasTake({ name }: LoopState): boolean {
  return name === 'armed' || name === 'recording' || name === 'closing'
}

export function cueOf(state: LoopState): Cue | null {
  return state.name === 'waiting' ? state.cue : null
}

/** Whether it overdubs, or will once it plays. */
export function wantsOverdub(state: LoopState): boolean {
  if (state.name === 'closing') return state.afterwards === 'overdub'
  return state.name === 'overdubbing' || (cueOf(state)?.overdub ?? false)
}

export function playingState(overdub: boolean): LoopState {
  return { name: overdub ? 'overdubbing' : 'playing' }
}

export function withOverdub(state: LoopState, overdub: boolean): LoopState {
  if (state.name === 'playing' || state.name === 'overdubbing') return playingState(overdub)
  if (state.name === 'waiting') return { ...state, cue: { ...state.cue, overdub } }
  const isAboutToPlay = state.name === 'closing' && state.afterwards !== 'stop'
  return isAboutToPlay ? { ...state, afterwards: overdub ? 'overdub' : 'play' } : state
}

/** The beat at which the state ends by itself. */
export function changeBeat(state: LoopState): number | null {
  return 'endBeat' in state ? state.endBeat : (cueOf(state)?.beat ?? null)
}

export function phaseOf(state: LoopState, { pattern, playing }: SlotData): SlotPhase {
  if (state.name === 'waiting') return state.cue.plays ? 'starting' : 'stopping'
  if (state.name !== 'idle') return state.name
  return !pattern ? 'empty' : playing ? 'ready' : 'stopped'
}
