import { isNoteOn } from '../../model/midi/message'
import { MAX_TEMPO, MIN_TEMPO } from '../../time/clock'
import { MICROSECONDS_PER_MINUTE } from './constants'
import { unpackMessage } from '../../model/midi/packed-message'
import type { MidiSequence } from './sequence'
import type { TempoChange } from './tempo-map'

/** A tempo within this many beats of the start is the first one, written a little late. */
const AT_THE_START = 1 / 16

/** In BPM; undefined for a tempo that the clock cannot run at, and in SMPTE time. */
interface SongTempo {
  readonly opening: number | undefined
  /** The one that lasts for the most beats. */
  readonly prevailing: number | undefined
  readonly changes: number
}

export function songTempo(sequence: MidiSequence, endTick: number): SongTempo {
  const tempos = sequence.tempos.slice(openingIndex(sequence)).filter(({ tick }) => tick < endTick)
  const ticksAt = new Map<number, number>()
  tempos.forEach(({ tick, microseconds }, index) =>
    ticksAt.set(microseconds, (ticksAt.get(microseconds) ?? 0) + (tempos[index + 1]?.tick ?? endTick) - tick),
  )
  const [longest] = [...ticksAt].sort(([, a], [, b]) => b - a)
  return {
    opening: bpmOf(tempos[0]?.microseconds),
    prevailing: bpmOf(longest?.[0]),
    changes: Math.max(0, tempos.length - 1),
  }
}

/** Until a file states a tempo it runs at 120 BPM, which is no part of the music if nothing has been played yet. */
function openingIndex({ division, tempos, firstTempoTick, ticks, messages }: MidiSequence): number {
  if (!('ticksPerBeat' in division) || firstTempoTick === undefined) return 0
  const firstNote = messages.findIndex((message) => isNoteOn(unpackMessage(message)))
  const begins = ticks[Math.max(0, firstNote)] ?? 0
  const limit = Math.max(AT_THE_START * division.ticksPerBeat, firstTempoTick <= begins ? firstTempoTick : 0)
  return tempos.findLastIndex(({ tick }) => tick <= limit)
}

function bpmOf(microseconds: TempoChange['microseconds'] | undefined): number | undefined {
  const bpm = MICROSECONDS_PER_MINUTE / (microseconds ?? NaN)
  return bpm >= MIN_TEMPO && bpm <= MAX_TEMPO ? bpm : undefined
}
