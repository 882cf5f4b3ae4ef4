import type { Scene } from '../../core/model/set/scene'
import { beatsPerBar, type KnobSet, type Signature } from '../../core/model/set/set'
import { songBars } from '../../core/model/set/song'
import { secondsUntil, songTempos } from '../../core/model/set/song-tempo'
import { counted } from '../../core/util/text'
import { stopwatch } from '../ui/time-text'

/** Such as "6 knobs" and "90 BPM". */
export function describeScene({ tempo, mutes = [] }: Scene, knobs: number): string[] {
  return [
    knobs > 0 && counted(knobs, 'knob'),
    tempo !== undefined && `${Number(tempo.toFixed(1))} BPM`,
    mutes.length > 0 && counted(mutes.length, 'mute'),
  ].filter((each) => each !== false)
}

/** Such as "88 bars · 2:56", at the tempos of its scenes. */
export function describeSong(set: KnobSet): string {
  const bars = songBars(set.song)
  const seconds = secondsUntil(songTempos(set), bars * beatsPerBar(set.signature))
  return `${counted(bars, 'bar')} · ${stopwatch(seconds)}`
}

/** Such as "in 2 bars", and during the last bar "in 3 beats". */
export function countdown(beats: number, signature: Signature): string {
  const bars = Math.ceil(beats / beatsPerBar(signature))
  const counts = Math.max(1, Math.ceil((beats * signature.unit) / 4))
  return `in ${bars > 1 ? counted(bars, 'bar') : counted(counts, 'beat')}`
}
