import type { Destination } from '../destination'
import type { InstrumentId, Instruments } from '../sound/instruments'
import type { Tuning } from '../sound/tuning'
import { isKey, isModeMessage, statusOf } from '../midi/message'

export type Emitter = 'input' | 'script' | 'engine' | 'scene' | 'performance' | 'audition' | `slot ${number}`

/** Everything that the sound needs in order to start from here. */
export interface SoundState {
  /** Parameters that are not listed have their initial value. */
  readonly values: Readonly<Record<string, number>>
  readonly bpm: number
  readonly tuning: Tuning | null
  /** Left out, there are only the built-in ones. */
  readonly instruments?: Instruments
}

export type EventBody =
  /** One complete message. For a port, the bytes already carry the destination's channel. */
  | {
      readonly type: 'midi'
      readonly to: Destination
      readonly bytes: readonly number[]
      /** A hand's value that is not merely passed on from an input. */
      readonly bypassesThru?: true
    }
  | {
      readonly type: 'note'
      readonly instrument: InstrumentId
      readonly frequency: number
      readonly amplitude: number
      readonly duration: number
    }
  /** Lets go early of every `note` that has the same source. */
  | { readonly type: 'release' }
  | { readonly type: 'value'; readonly channel: string; readonly value: number }
  | { readonly type: 'tempo'; readonly bpm: number }
  | { readonly type: 'tuning'; readonly tuning: Tuning | null }
  /** These take the place of the last list. One that is new starts from its initial values, and one that has gone fades out. */
  | { readonly type: 'instruments'; readonly instruments: Instruments }
  | { readonly type: 'click'; readonly accent: boolean }
  /** Panic: fades every voice and effect tail at once. */
  | { readonly type: 'silence' }
  /** Another set was opened: silence, and these settings without a glide. */
  | { readonly type: 'reset'; readonly state: SoundState }
  | { readonly type: 'print'; readonly text: string }
  | { readonly type: 'error'; readonly text: string; readonly line: number | null }

/** What comes out of the engine, in order of time. `time` is in seconds on the engine's clock. */
export type EngineEvent = {
  readonly time: number
  readonly beat: number
  readonly from: Emitter
  /** The first value of a lane that a live note has triggered. */
  readonly answersHand?: true
} & EventBody

/** Whether it is heard at once, ahead of what the engine has already worked out for the next moments. */
export function isLive({ from, answersHand }: EngineEvent): boolean {
  return from === 'input' || answersHand === true
}

/** What the worklet is sent. An empty one arrives a few times a second, to keep the two clocks aligned. */
export interface AudioPacket {
  /** The engine's clock at the moment of sending. */
  readonly sentAt: number
  readonly events: readonly EngineEvent[]
}

/** Whether it only gives a built-in instrument one of the set's `controllers`. That is a setting, and nobody's playing. */
export function isStoredController(event: EngineEvent): boolean {
  return event.type === 'midi' && event.from === 'engine' && event.to.kind === 'instrument'
}

/** Whether swapping the two could leave a note stuck or cut short, or a control at the wrong value. */
export function mustFollow(event: EngineEvent, earlier: EngineEvent): boolean {
  if ((earlier.from === event.from && !event.answersHand) || isGlobal(earlier) || isGlobal(event)) return true
  if (event.type === 'value') return earlier.type === 'value' && earlier.channel === event.channel
  if (event.type !== 'midi' || earlier.type !== 'midi') return false
  if (isKey(event.bytes)) return isKey(earlier.bytes) && earlier.bytes[1] === event.bytes[1]
  return statusOf(earlier.bytes) === statusOf(event.bytes)
}

function isGlobal(event: EngineEvent): boolean {
  if (event.type === 'midi') return isModeMessage(event.bytes)
  return (
    event.type === 'silence' ||
    event.type === 'reset' ||
    event.type === 'tuning' ||
    event.type === 'instruments'
  )
}
