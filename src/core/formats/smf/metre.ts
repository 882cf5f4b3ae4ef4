import { beatsPerBar, emptySet, type Signature } from '../../model/set/set'
import { modulo } from '../../util/numbers'
import type { SignatureChange } from './collector'

/** In beats: a time signature this early is the first one, and any other lies on a step of this size. */
const OPENING = 1 / 4
const BAR_LINE_STEP = 1 / 8

interface Metre {
  readonly signature: Signature
  /** The ticks of silence that put its first whole bar on a bar line. */
  readonly rest: number
  /** How many of the file's time signatures differ from it. */
  readonly others: number
}

/** Each at the tick where it begins its first bar. Like a tempo, it may be written a few ticks late. */
export function onBarLines(changes: readonly SignatureChange[], beat: number): SignatureChange[] {
  const step = BAR_LINE_STEP * beat
  const firstBar = changes[0] && beat * beatsPerBar(changes[0].signature)
  return changes.map(({ tick, signature }) => ({
    signature,
    tick: tick < OPENING * beat && tick !== firstBar ? 0 : Math.round(tick / step) * step,
  }))
}

/** A set has one time signature, so it gets the one that lasts longest. Undefined if the file states none. */
export function prevailingMetre(
  changes: readonly SignatureChange[],
  beat: number,
  endTick: number,
): Metre | undefined {
  if (changes.length === 0) return undefined
  const unstated = changes[0]!.tick > 0 ? [{ tick: 0, signature: emptySet().signature }] : []
  const spans = [...unstated, ...changes].map(({ tick, signature }, index, all) => ({
    tick,
    signature,
    name: `${signature.beats}/${signature.unit}`,
    ticks: Math.max(0, Math.min(all[index + 1]?.tick ?? endTick, endTick) - tick),
  }))
  const lasts = new Map<string, number>()
  for (const { name, ticks } of spans) lasts.set(name, (lasts.get(name) ?? 0) + ticks)
  const longest = Math.max(...lasts.values())
  const chosen = spans.find(({ name }) => lasts.get(name) === longest)!
  const own = spans.filter(({ name }) => name === chosen.name)
  const bar = beat * beatsPerBar(chosen.signature)
  const { tick } = own.find(({ ticks }) => ticks >= bar) ?? chosen
  return { signature: chosen.signature, rest: modulo(-tick, bar), others: spans.length - own.length }
}
