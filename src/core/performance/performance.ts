import type { SoundState } from '../contract/events'

/** Everything that sounded between two moments. */
export interface Performance {
  readonly id: number
  readonly name: string
  readonly seconds: number
  readonly start: SoundState
  readonly times: Float64Array
}
