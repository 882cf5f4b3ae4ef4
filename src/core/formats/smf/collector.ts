import { isNoteOff, isSelector, STATUS, statusOf } from '../../model/midi/message'
import { signatureSchema, type Signature } from '../../model/set/set'
import { GrowingColumn } from '../../util/growing-column'
import { UserError } from '../../util/user-error'
import { leftOut } from '../document'
import { checkEventCount, overLimit } from '../limits'
import { decodeLatin1 } from '../text'
import { DEFAULT_MICROSECONDS_PER_BEAT, LOOP_END_MARKER, META_TYPE } from './constants'
import { unpackMessage } from './packed-message'
import type { TempoChange } from './tempo-map'
import type { TrackListener } from './track-reader'

/** Messages outnumber events: a note's release and a parameter's two selectors do not count as events. */
const MESSAGES_PER_EVENT = 3
const MAX_TEMPO_CHANGES = 1_000_000

/** Keeps what a pattern can use of a file's tracks, within the limits, and counts the rest. */
export class Collector implements TrackListener {
  readonly ticks = new GrowingColumn()
  readonly messages = new GrowingColumn()
  readonly tempos: TempoChange[] = []
  start = 0
  loopEndTick: number | undefined
  signature: Signature | undefined
  private events = 0
  private metaEvents = 0
  private readonly skipped = { sysEx: 0, system: 0, lyrics: 0, signatures: 0 }
  private readonly ports = new Set<number | undefined>()

  beginPiece(tick: number): void {
    this.start = tick
    this.tempos.push({ tick, microseconds: DEFAULT_MICROSECONDS_PER_BEAT })
  }

  message(tick: number, message: number): void {
    const bytes = unpackMessage(message)
    if (!isNoteOff(bytes) && !(statusOf(bytes) === STATUS.cc && isSelector(bytes[1]!))) this.events++
    checkEventCount(Math.max(this.events, this.ticks.length / MESSAGES_PER_EVENT))
    this.ticks.push(this.start + tick)
    this.messages.push(message)
  }

  meta(tick: number, type: number, data: Uint8Array): void {
    checkEventCount(++this.metaEvents)
    if (type === META_TYPE.tempo) this.tempo(this.start + tick, data)
    else if (type === META_TYPE.signature) this.timeSignature(data)
    else if (type === META_TYPE.lyric) this.skipped.lyrics++
    else if (type === META_TYPE.port) this.ports.add(data[0])
    else if (type === META_TYPE.marker && data.length === LOOP_END_MARKER.length)
      if (decodeLatin1(data) === LOOP_END_MARKER) this.loopEndTick = this.start + tick
  }

  system(status: number): void {
    checkEventCount(
      ++this.skipped[status === STATUS.sysEx || status === STATUS.endOfSysEx ? 'sysEx' : 'system'],
    )
  }

  notes(unknownChunks: number): string[] {
    const { sysEx, system, lyrics, signatures } = this.skipped
    const notes = leftOut([
      [sysEx, 'SysEx message'],
      [system, 'system message'],
      [lyrics, 'lyric'],
      [signatures, 'time signature'],
      [unknownChunks, 'unknown chunk'],
    ])
    if (this.ports.size > 1) notes.push(`Its ${this.ports.size} MIDI ports were merged into one.`)
    return notes
  }

  private tempo(tick: number, [high = 0, middle = 0, low = 0]: Uint8Array): void {
    const microseconds = (high << 16) | (middle << 8) | low
    if (microseconds === 0) throw new UserError('The MIDI file is damaged: it has a beat that takes no time.')
    if (this.tempos.push({ tick, microseconds }) > MAX_TEMPO_CHANGES)
      throw overLimit(MAX_TEMPO_CHANGES, 'tempo changes')
  }

  private timeSignature([beats, exponent = 2]: Uint8Array): void {
    const unit = 2 ** exponent
    if (!this.signature && this.skipped.signatures === 0)
      this.signature = signatureSchema.safeParse({ beats, unit }).data
    if (this.signature?.beats !== beats || this.signature?.unit !== unit) this.skipped.signatures++
  }
}
