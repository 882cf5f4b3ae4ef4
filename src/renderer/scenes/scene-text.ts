import type { Scene } from '../../core/model/set/scene'
import { beatsPerBar, type Signature } from '../../core/model/set/set'
import { counted } from '../../core/util/text'

/** Such as "6 knobs" and "90 BPM". */
export function describeScene({ tempo, mutes = [] }: Scene, knobs: number): string[] {
  return [
    knobs > 0 && counted(knobs, 'knob'),
    tempo !== undefined && `${Number(tempo.toFixed(1))} BPM`,
    mutes.length > 0 && counted(mutes.length, 'mute'),
  ].filter((each) => each !== false)
}

/** Such as "in 2 bars", and during the last bar "in 3 beats". */
export function countdown(beats: number, signature: Signature): string {
  const bars = Math.ceil(beats / beatsPerBar(signature))
  const counts = Math.max(1, Math.ceil((beats * signature.unit) / 4))
  return `in ${bars > 1 ? counted(bars, 'bar') : counted(counts, 'beat')}`
}
