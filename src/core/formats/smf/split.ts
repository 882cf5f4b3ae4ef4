import { CC, channelOf, isModeMessage, isNoteOn, RPN, STATUS, statusOf } from '../../model/midi/message'
import { BUILT_IN_IDS } from '../../model/sound/instruments'
import type { TrackFacts } from './collector'
import { unpackMessage } from '../../model/midi/packed-message'
import type { MidiSequence } from './sequence'

const FEWEST_MPE_CHANNELS = 3

/** What one track plays on one channel. */
interface Stream {
  readonly track: number
  readonly midiChannel: number
  hasNotes: boolean
  /** It bends or presses. */
  isExpressive: boolean
  configuresMpe: boolean
  lastTick: number
  /** As they are at its first note. */
  bank?: number
  program?: number
}

/** The messages of a file that belong in one slot. */
export interface PartMessages {
  readonly track: number
  /** Undefined for MPE, where each note has a channel of its own. */
  readonly midiChannel: number | undefined
  readonly bank: number | undefined
  readonly program: number | undefined
  /** Into the sequence, in order. */
  readonly indices: number[]
}

/**
 * Gives each track a part for each channel that it plays notes on, in the file's order. Controls go with the notes
 * that they act on. Undefined if there would be more than `most`.
 */
export function splitParts(sequence: MidiSequence, most: number): PartMessages[] | undefined {
  const streams = surveyStreams(sequence)
  const all = [...streams.values()].sort((a, b) => a.track - b.track || a.midiChannel - b.midiChannel)
  const withNotes = all.filter(({ hasNotes }) => hasNotes)
  if (new Set(withNotes.map(({ track }) => track)).size > most) return undefined

  const parts: PartMessages[] = []
  const partOf = new Map<Stream, PartMessages>()
  const begin = ({ track, midiChannel, bank, program }: Stream, isMpe = false): PartMessages => {
    parts.push({ track, midiChannel: isMpe ? undefined : midiChannel, bank, program, indices: [] })
    return parts.at(-1)!
  }
  const mpeTracks = new Set(
    [...new Set(withNotes.map(({ track }) => track))].filter((track) => isMpe(all, track)),
  )
  const inTrack = ({ track }: Stream): PartMessages | undefined => parts.find((part) => part.track === track)
  for (const stream of withNotes)
    partOf.set(stream, mpeTracks.has(stream.track) ? (inTrack(stream) ?? begin(stream, true)) : begin(stream))

  const firstNote = sequence.ticks[sequence.messages.findIndex((each) => isNoteOn(unpackMessage(each)))] ?? -1
  for (const stream of all.filter(({ hasNotes }) => !hasNotes)) {
    if (parts.length > most) return undefined
    const onChannel = parts.find(({ midiChannel }) => midiChannel === stream.midiChannel)
    // Songs set up channels that they never play, which is not worth a slot.
    const setsUp = stream.lastTick <= firstNote ? parts[0] : undefined
    const own = mpeTracks.has(stream.track) ? inTrack(stream) : undefined
    const home = isSlot(sequence.tracks[stream.track]!)
      ? inTrack(stream)
      : (own ?? onChannel ?? inTrack(stream) ?? setsUp)
    partOf.set(stream, home ?? begin(stream))
  }
  if (parts.length > most) return undefined

  sequence.messages.forEach((message, index) => {
    const bytes = unpackMessage(message)
    const own = partOf.get(streams.get(streamKey(sequence.trackOf[index]!, channelOf(bytes)))!)!
    own.indices.push(index)
    // "All notes off" and "reset controllers" reach every track on their channel.
    if (isModeMessage(bytes))
      for (const part of parts)
        if (part !== own && part.midiChannel === channelOf(bytes)) part.indices.push(index)
  })
  return parts.sort((a, b) => a.track - b.track)
}

function surveyStreams({ ticks, messages, trackOf }: MidiSequence): Map<number, Stream> {
  const streams = new Map<number, Stream>()
  const sounds = new Map<number, Pick<Stream, 'bank' | 'program'>>()
  messages.forEach((message, index) => {
    const bytes = unpackMessage(message)
    const [track, midiChannel, status] = [trackOf[index]!, channelOf(bytes), statusOf(bytes)]
    const key = streamKey(track, midiChannel)
    const stream = streams.get(key) ?? newStream(track, midiChannel)
    streams.set(key, stream)
    stream.lastTick = ticks[index]!
    stream.isExpressive ||= status === STATUS.bend || status === STATUS.pressure
    stream.configuresMpe ||=
      status === STATUS.cc && bytes[1] === CC.rpnLow && bytes[2] === RPN.mpeConfiguration
    if (status === STATUS.program || (status === STATUS.cc && bytes[1] === CC.bank)) {
      const change = status === STATUS.program ? { program: bytes[1] } : { bank: bytes[2] }
      sounds.set(midiChannel, { ...sounds.get(midiChannel), ...change })
      if (!stream.hasNotes) Object.assign(stream, change)
    } else if (isNoteOn(bytes) && !stream.hasNotes) {
      // A track that chooses no sound of its own has that of its channel.
      Object.assign(stream, { ...sounds.get(midiChannel), ...stream, hasNotes: true })
    }
  })
  return streams
}

/** Recordings seldom include the message that announces MPE, but they bend or press on every channel. */
function isMpe(streams: readonly Stream[], track: number): boolean {
  const own = streams.filter((stream) => stream.track === track)
  const played = own.filter(({ hasNotes }) => hasNotes)
  if (own.some(({ configuresMpe }) => configuresMpe)) return true
  return (
    played.length >= FEWEST_MPE_CHANNELS &&
    played.every(({ isExpressive, program }) => isExpressive && program === undefined)
  )
}

/** In Knobloop's own files a track of controls was a slot, and stays one. */
function isSlot({ instrumentName }: TrackFacts): boolean {
  return BUILT_IN_IDS.some((name) => name === instrumentName)
}

function newStream(track: number, midiChannel: number): Stream {
  return { track, midiChannel, hasNotes: false, isExpressive: false, configuresMpe: false, lastTick: 0 }
}

function streamKey(track: number, midiChannel: number): number {
  return track * 16 + midiChannel - 1
}
