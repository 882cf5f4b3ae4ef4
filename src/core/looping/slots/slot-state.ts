import type { PlacedPattern } from '../../model/contract/imports'
import type { Playhead } from '../../model/pattern/motion'
import type { Take } from '../looper/take'
import type { Deck } from './deck'

/** What a slot is doing, and what it waits to do. docs/looping.md has the table of what each event does to it. */
export type SlotState =
  /** `takeEnd` lets a script's `rec_stop()` and then `start()` carry on in phase, as closing by hand does. */
  | { readonly name: 'idle'; readonly takeEnd?: TakeEnd }
  /**
   * `step` is the take's step in the undo history, with where the old pattern was playing. With `next`, the take is for
   * that clip, and the present one plays on until it begins.
   */
  | {
      readonly name: 'armed'
      readonly take: Take
      readonly step: { readonly replaced: Playhead | null }
      readonly next?: NextClip
    }
  /** `endBeat` is the end of a fixed length. */
  | { readonly name: 'recording'; readonly take: Take; readonly endBeat: number | null }
  | {
      readonly name: 'closing'
      readonly take: Take
      readonly endBeat: number
      readonly afterwards: AfterTake
    }
  /** `isLeadingIn`: the player has started already, for the notes that come just ahead of the cue's line. Or `next` plays them. */
  | { readonly name: 'waiting'; readonly cue: Cue; readonly isLeadingIn?: boolean; readonly next?: NextClip }
  | { readonly name: 'playing' }
  | { readonly name: 'overdubbing' }

/** Or else another clip is launched. */
export type AfterTake = 'stop' | 'play' | 'overdub' | { readonly clip: number }

export interface NextClip {
  readonly clip: number
  readonly deck: Deck
}

/** A clip that plays while its pad is held. */
export interface HeldClip {
  readonly clip: number
  /** The cell that was pressed. Letting go of it ends the fill, even if the clip has been moved. */
  readonly pad: number
  /** The clip that it interrupted, and where that was playing, if it was. */
  readonly back: number
  readonly playhead: Playhead | null
  /** What the slot was waiting for. */
  readonly queued?: Cue
}

export interface TakeEnd {
  /** The beat at which a synced take's second pass begins. */
  readonly endBeat: number | null
  /** The musician went on over the downbeat, so its notes have been heard already. */
  readonly playedOn: boolean
  readonly time: number
}

/** What will happen on a coming grid line. Whatever the slot plays goes on until then. */
export interface Cue {
  readonly beat: number
  /** The line is found again on this grid if that changes or the beat jumps. 'loop' is the ends of its passes, and 'beat' is for fills. */
  readonly grid: 'sync' | 'bar' | 'beat' | 'loop'
  /** The clip that takes over from the present one there, if any. */
  readonly clip: number | null
  /** The rank that it comes in with, so that those which come in together keep the order in which they were cued. */
  readonly rank?: number
  /** From that line on the slot plays, or else it is stopped. */
  readonly plays: boolean
  /** Its travel at the line. */
  readonly travel: number
  /** It is taken to have played from this travel on, so the notes that it would hold at the line sound too. */
  readonly since?: number
  /** The travel is where it would be had it played all along, so it changes with the line. */
  readonly inPhase: boolean
  readonly overdub: boolean
  readonly load: Load | null
  /** After a fill has handed back, the slot waits for this again. */
  readonly following?: Cue
}

/** A pattern from the library or a file, on its way into a slot. */
export interface Load extends Omit<PlacedPattern, 'slot' | 'clip'> {
  /** Loads that share it are one step to undo. */
  readonly step: { readonly label: string }
}

export const IDLE: SlotState = { name: 'idle' }

export function playingState(overdub: boolean): SlotState {
  return { name: overdub ? 'overdubbing' : 'playing' }
}

export function withOverdub(state: SlotState, overdub: boolean): SlotState {
  if (state.name === 'playing' || state.name === 'overdubbing') return playingState(overdub)
  if (state.name === 'waiting') return { ...state, cue: { ...state.cue, overdub } }
  const isAboutToPlay = state.name === 'closing' && state.afterwards !== 'stop'
  return isAboutToPlay ? { ...state, afterwards: overdub ? 'overdub' : 'play' } : state
}

/** Whether it overdubs, or will once it plays. */
export function wantsOverdub(state: SlotState): boolean {
  if (state.name === 'closing') return state.afterwards === 'overdub'
  return state.name === 'overdubbing' || (state.name === 'waiting' && state.cue.overdub)
}

export function isLeadingIn(state: SlotState): boolean {
  return state.name === 'waiting' && state.isLeadingIn === true
}

/** The clip that waits to take over from the present one. */
export function nextClipOf(state: SlotState): number | null {
  if (state.name === 'waiting') return state.cue.clip
  if (state.name === 'closing') return typeof state.afterwards === 'object' ? state.afterwards.clip : null
  return state.name === 'armed' ? (state.next?.clip ?? null) : null
}

/** The beat at which the state ends by itself. */
export function endBeatOf(state: SlotState): number | null {
  if (state.name === 'waiting') return state.cue.beat
  return 'endBeat' in state ? state.endBeat : null
}
