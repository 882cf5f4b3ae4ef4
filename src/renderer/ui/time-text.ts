import type { Pattern } from '../../core/model/pattern/pattern'
import { beatsPerBar, type Signature } from '../../core/model/set/set'
import { modulo } from '../../core/util/numbers'
import { counted } from '../../core/util/text'

const TOLERANCE = 1e-6
const TICKS_PER_SIXTEENTH = 240
const TICKS_PER_BEAT = 4 * TICKS_PER_SIXTEENTH

/** Such as "4 bars", "3 beats" or "3.71 s". */
export function formatLength(length: number, unit: Pattern['unit'], signature: Signature): string {
  if (unit === 'seconds') return `${Number(length.toFixed(length < 0.1 ? 3 : 2))} s`
  const bars = length / beatsPerBar(signature)
  return bars >= 1 && Math.abs(bars - Math.round(bars)) < TOLERANCE
    ? counted(bars, 'bar')
    : counted(length, 'beat')
}

/** Counted from 1, as musicians do, in the signature's own note value. */
export function barAndBeat(beat: number, signature: Signature): { bar: number; count: number } {
  const whole = Math.floor((beat * signature.unit) / 4 + TOLERANCE)
  const bar = Math.floor(whole / signature.beats)
  return { bar: bar + 1, count: whole - bar * signature.beats + 1 }
}

/** Bar, beat, sixteenth and ticks, as far as they are needed: "2.3", "2.3.2" or "2.3.2.120". Or "1.25 s". */
export function formatPosition(position: number, unit: Pattern['unit'], signature: Signature): string {
  if (unit === 'seconds') return `${Number(position.toFixed(3))} s`
  const ticks = Math.round(position * TICKS_PER_BEAT)
  const { bar, count } = barAndBeat(ticks / TICKS_PER_BEAT, signature)
  const past = modulo(ticks, (4 * TICKS_PER_BEAT) / signature.unit)
  const [sixteenth, rest] = [Math.floor(past / TICKS_PER_SIXTEENTH) + 1, past % TICKS_PER_SIXTEENTH]
  return [bar, count, sixteenth, rest].slice(0, rest ? 4 : past ? 3 : 2).join('.')
}

export function formatPercent(fraction: number): string {
  return `${Math.round(fraction * 100)} %`.replace('-', '−')
}

/** As a stopwatch shows it: 0:07, 12:30 or 1:02:03. */
export function stopwatch(seconds: number): string {
  const whole = Math.max(0, Math.floor(seconds))
  const two = (value: number): string => String(value % 60).padStart(2, '0')
  const minutes = Math.floor(whole / 60)
  return minutes < 60
    ? `${minutes}:${two(whole)}`
    : `${Math.floor(minutes / 60)}:${two(minutes)}:${two(whole)}`
}

export function durationText(seconds: number): string {
  return seconds < 60 ? `${Number(seconds.toFixed(2))} s` : stopwatch(seconds)
}
