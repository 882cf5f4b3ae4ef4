// Loops and the tempo: making one synced, and taking the tempo from one.
import { travelAt } from '../../model/pattern/motion'
import { MAX_TEMPO, MIN_TEMPO } from '../../time/clock'
import { loopSpan, spanLength, type Pattern } from '../../model/pattern/pattern'
import { fitToBeats, scalePattern } from '../../model/pattern/resize'
import { beatsPerBar } from '../../model/set/set'
import { UserError } from '../../util/user-error'
import { editSlot, patternToEdit } from './edits'
import type { Slot } from './slot'
import { finishRecording } from './transitions'

/** A tempo that is taken from a free loop lies between this and its double. */
const SLOWEST_GUESS = 80

/** A loop that becomes synced is stretched to the nearest whole number of grid steps. */
export function withSync(pattern: Pattern, sync: number, bpm: number): Pattern {
  if (sync === 0) return pattern.unit === 'beats' ? scalePattern(pattern, 'seconds', 60 / bpm) : pattern
  if (pattern.unit === 'beats') return pattern
  const beats = (spanLength(loopSpan(pattern)) * bpm) / 60
  return fitToBeats(pattern, Math.max(1, Math.round(beats / sync)) * sync)
}

/** The tempo at which a free loop, as it sounds now, is 1, 2, 4, … bars long. */
function tempoOfLoop(pattern: Pattern, speed: number, bar: number): { bpm: number; beats: number } {
  const seconds = spanLength(loopSpan(pattern)) / speed
  const bars = 2 ** Math.max(0, Math.ceil(Math.log2((SLOWEST_GUESS * seconds) / 60 / bar)))
  const bpm = (bars * bar * 60) / seconds
  if (bpm < MIN_TEMPO || bpm > MAX_TEMPO)
    throw new UserError(`This loop is too short to be a bar: that would be ${Math.round(bpm)} BPM.`)
  return { bpm, beats: bars * bar }
}

/** Makes a free loop whole bars without changing how it sounds, by changing the tempo. */
export function setTempoFrom(slot: Slot, all: readonly Slot[]): void {
  const { clock, store } = slot.environment
  if (patternToEdit(slot).unit !== 'seconds')
    throw new UserError(`Slot ${slot.number} already follows the tempo. Only a free slot can set it.`)
  finishRecording(slot)
  const pattern = patternToEdit(slot)
  const bar = beatsPerBar(store.set.signature)
  const { bpm, beats } = tempoOfLoop(pattern, slot.settings.speed, bar)
  const { motion } = slot.status
  const synced = fitToBeats(pattern, beats)
  // The bar lines move to the loop, unless other loops are keeping to them.
  if (motion && !all.some((other) => other.settings.sync > 0 && (other.playing || other.take))) {
    const passes = travelAt(motion, clock.now) / spanLength(loopSpan(pattern))
    const intoBar = ((passes % 1) * beats) % bar
    clock.jumpTo(Math.ceil((clock.beat - intoBar) / bar) * bar + intoBar)
  }
  editSlot(slot, 'Set tempo', { pattern: synced, sync: bar, speed: 1 }, {}, { fields: { tempo: bpm } })
}
