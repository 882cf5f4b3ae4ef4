import { isNoteOff, isNoteOn, isSelector, STATUS, statusOf } from '../../model/midi/message'
import { signatureSchema, type Signature } from '../../model/set/set'
import { GrowingColumn } from '../../util/columns'
import { LIMITS } from '../../util/limits'
import { UserError } from '../../util/user-error'
import { leftOut } from '../document'
import { checkEventCount, overLimit } from '../limits'
import { decodeLossily } from '../text'
import { DEFAULT_MICROSECONDS_PER_BEAT, LOOP_END_MARKER, META_TYPE } from './constants'
import { decodeMark } from './marks'
import { unpackMessage } from '../../model/midi/packed-message'
import type { TempoChange } from './tempo-map'
import type { TrackListener, TrackReader } from './track-reader'

/** Messages outnumber events: a note's release and a parameter's two selectors do not count as events. */
const MESSAGES_PER_EVENT = 3
const MAX_TEMPO_CHANGES = 1_000_000
const MAX_SIGNATURES = 10_000
/** Leaves room for a number that tells two tracks of one name apart. */
const MAX_NAME_LENGTH = LIMITS.nameLength - 4

export interface TrackFacts {
  name: string
  instrumentName: string
  /** How many channel messages it has. */
  size: number
  hasNotes: boolean
  endTick: number
}

export interface SignatureChange {
  readonly tick: number
  readonly signature: Signature
}

/** Keeps what a pattern can use of a file's tracks, within the limits, and counts the rest. */
export class Collector implements TrackListener {
  readonly ticks = new GrowingColumn()
  readonly messages = new GrowingColumn()
  readonly tempos: TempoChange[] = []
  readonly signatures: SignatureChange[] = []
  readonly tracks: TrackFacts[] = []
  loopEndTick: number | undefined
  firstTempoTick: number | undefined
  private start = 0
  /** How many ticks before the start the next note was played. */
  private earliness = 0
  /** How many of the next messages are left out. */
  private standIns = 0
  private events = 0
  private metaEvents = 0
  private readonly skipped = { sysEx: 0, system: 0, lyrics: 0, signatures: 0 }
  private readonly ports = new Set<number | undefined>()

  constructor(private readonly keepsStandIns: boolean) {}

  private get track(): TrackFacts {
    return this.tracks.at(-1)!
  }

  /** A separate piece begins where the track before it ended, at the default tempo. */
  readTrack(reader: TrackReader, isSeparatePiece: boolean): void {
    if (isSeparatePiece) {
      this.start = this.tracks.at(-1)?.endTick ?? 0
      this.tempos.push({ tick: this.start, microseconds: DEFAULT_MICROSECONDS_PER_BEAT })
    }
    this.tracks.push({
      name: '',
      instrumentName: '',
      size: 0,
      hasNotes: false,
      endTick: 0,
    })
    this.standIns = 0
    this.track.endTick = this.start + reader.read(this)
  }

  message(tick: number, message: number): void {
    const bytes = unpackMessage(message)
    if (tick === 0 && !isNoteOn(bytes) && this.standIns-- > 0) return
    if (!isNoteOff(bytes) && !(statusOf(bytes) === STATUS.cc && isSelector(bytes[1]!))) this.events++
    checkEventCount(Math.max(this.events, this.ticks.length / MESSAGES_PER_EVENT))
    const isEarly = this.start + tick === 0 && isNoteOn(bytes)
    this.ticks.push(isEarly ? 0 - this.earliness : this.start + tick)
    this.earliness = 0
    this.messages.push(message)
    this.track.size++
    this.track.hasNotes ||= isNoteOn(bytes)
  }

  meta(tick: number, type: number, data: Uint8Array): void {
    checkEventCount(++this.metaEvents)
    if (type === META_TYPE.tempo) this.tempo(this.start + tick, data)
    else if (type === META_TYPE.signature) this.timeSignature(this.start + tick, data)
    else if (type === META_TYPE.lyric) this.skipped.lyrics++
    else if (type === META_TYPE.port) this.ports.add(data[0])
    else if (type === META_TYPE.trackName) this.track.name ||= nameOf(data)
    else if (type === META_TYPE.instrumentName) this.track.instrumentName ||= nameOf(data)
    else if (type === META_TYPE.sequencerSpecific) this.mark(data)
    else if (type === META_TYPE.marker && data.length === LOOP_END_MARKER.length)
      if (decodeLossily(data) === LOOP_END_MARKER) this.loopEndTick = this.start + tick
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

  private mark(data: Uint8Array): void {
    this.earliness = decodeMark('earliness', data)
    this.standIns = this.keepsStandIns ? 0 : decodeMark('standIns', data)
  }

  private tempo(tick: number, [high = 0, middle = 0, low = 0]: Uint8Array): void {
    const microseconds = (high << 16) | (middle << 8) | low
    if (microseconds === 0) throw new UserError('The MIDI file is damaged: it has a beat that takes no time.')
    this.firstTempoTick = Math.min(tick, this.firstTempoTick ?? tick)
    if (this.tempos.push({ tick, microseconds }) > MAX_TEMPO_CHANGES)
      throw overLimit(MAX_TEMPO_CHANGES, 'tempo changes')
  }

  private timeSignature(tick: number, [beats, exponent = 2]: Uint8Array): void {
    const unit = 2 ** exponent
    const hasRoom = this.signatures.length < MAX_SIGNATURES
    const signature = hasRoom ? signatureSchema.safeParse({ beats, unit }).data : undefined
    if (signature) this.signatures.push({ tick, signature })
    else this.skipped.signatures++
  }
}

/** The standard names no encoding, and some programs pad a name with zeros. */
function nameOf(data: Uint8Array): string {
  return decodeLossily(data.subarray(0, 4 * LIMITS.nameLength))
    .replace(/[\p{Cc}\s]+/gu, ' ')
    .trim()
    .normalize()
    .slice(0, MAX_NAME_LENGTH)
}
