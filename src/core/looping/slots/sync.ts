import { MAX_TEMPO, MIN_TEMPO } from '../../time/clock'
import { loopSpan, spanLength, type Pattern } from '../../model/pattern/pattern'
import { fitToBeats, scalePattern } from '../../model/pattern/resize'
import { beatsPerBar, type KnobSet } from '../../model/set/set'
import type { SlotData } from '../../model/set/slot'
import { UserError } from '../../util/user-error'

// A slot's `sync` and its pattern's unit always change together.

/** The lower end of the octave of tempos that a free loop is read in. */
const SLOWEST_GUESS = 80

/** A slot that takes a pattern in: free for one in seconds, synced for one in beats. */
export function holding(
  pattern: Pattern | null,
  slot: SlotData,
  set: KnobSet,
): Pick<SlotData, 'pattern' | 'sync'> {
  if (!pattern) return { pattern, sync: slot.sync }
  return { pattern, sync: pattern.unit === 'seconds' ? 0 : slot.sync || beatsPerBar(set.signature) }
}

/** A loop that becomes synced is stretched to the nearest whole number of grid steps. */
export function withSync(pattern: Pattern, sync: number, bpm: number): Pattern {
  if (sync === 0) return pattern.unit === 'beats' ? scalePattern(pattern, 'seconds', 60 / bpm) : pattern
  if (pattern.unit === 'beats') return pattern
  const beats = (spanLength(loopSpan(pattern)) * bpm) / 60
  return fitToBeats(pattern, Math.max(1, Math.round(beats / sync)) * sync)
}

/** The tempo at which a free loop, as it sounds now, is 1, 2, 4, … bars long. */
export function tempoOfLoop(pattern: Pattern, speed: number, bar: number): { bpm: number; beats: number } {
  const seconds = spanLength(loopSpan(pattern)) / speed
  const bars = 2 ** Math.max(0, Math.ceil(Math.log2((SLOWEST_GUESS * seconds) / 60 / bar)))
  const bpm = (bars * bar * 60) / seconds
  if (bpm < MIN_TEMPO || bpm > MAX_TEMPO)
    throw new UserError(`This loop is too short to be a bar: that would be ${Math.round(bpm)} BPM.`)
  return { bpm, beats: bars * bar }
}
