import type { SampledSound } from '../../core/model/sound/sampled'
import type { SoundRequest } from '../../core/model/sound/sound-finder'

export const PROCESSOR_NAME = 'knobloop'

export interface ProcessorOptions {
  /** How much the device asks for at once. */
  readonly bufferSeconds: number
}

export type InputChannels = 'stereo' | 'left' | 'right'

/** How the audio input is heard, and the built-in loops beside it. */
export interface InputOptions {
  readonly channels: InputChannels
  readonly monitoring: boolean
  /** See `LiveRenderer`. */
  readonly loopDelay: number
}

export type ToWorklet =
  | ({ readonly type: 'input' } & InputOptions)
  /** The port carries `AudioPacket`s, and replaces any earlier one. */
  | { readonly type: 'connect'; readonly port: MessagePort }
  | { readonly type: 'putSound'; readonly request: SoundRequest; readonly sound: SampledSound }
  | { readonly type: 'removeSound'; readonly request: SoundRequest }
  /** Answered by a report. The window polls, because sending one from the audio callback would allocate. */
  | { readonly type: 'poll' }

export interface WorkletReport {
  readonly type: 'report'
  /** In the order of `METERS`, since the last report. */
  readonly meters: Float32Array
  /** By id, for the instruments that have sounded since then. */
  readonly instrumentPeaks: ReadonlyMap<string, number>
  /** The audio input's peak in each block since then. The last block ends at `engineTime`. */
  readonly inputPeaks: Float32Array
  readonly blockSeconds: number
  readonly engineTime: number
  /** The same moment on the audio context's clock. */
  readonly contextTime: number
  /** How far the limiter looks ahead. */
  readonly lookAheadSeconds: number
  /** These three are totals since the start. */
  readonly renderedSeconds: number
  readonly busySeconds: number
  readonly dropouts: number
}

export type FromWorklet =
  | WorkletReport
  | { readonly type: 'failure'; readonly text: string }
  /** A note needed a sound that has not been put. */
  | { readonly type: 'needSound'; readonly request: SoundRequest }
