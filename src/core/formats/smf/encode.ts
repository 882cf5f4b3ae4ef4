import { isNoteOff, isNoteOn, STATUS } from '../../model/midi/message'
import { packMessage, unpackMessage } from '../../model/midi/packed-message'
import { builtInFor, findInstrument } from '../../model/sound/instruments'
import { sortedIndices } from '../../util/columns'
import { playsGeneralMidi, tuningMessages } from '../general-midi/messages'
import { encodeUtf8 } from '../text'
import { TICKS_PER_BEAT, type Arrangement } from './arrangement'
import { LOOP_END_MARKER, META_TYPE } from './constants'
import type { Controllers } from './controllers'
import { earlyNotes } from './lead-in'
import { encodeMark } from './marks'
import type { Part } from './part'
import { bigEndian, chunkHead, TrackWriter } from './track-writer'

const SIMULTANEOUS_TRACKS = 1
/** A click on each quarter note, which has eight 32nds. */
const SIGNATURE_TAIL = [24, 8]

export interface Marker {
  readonly beat: number
  readonly text: string
}

/** A file of type 1: the tempo track, then a track for each part. */
export function encodeMidiFile(
  arrangement: Arrangement,
  controllers: Controllers,
  seconds: number,
  markers: readonly Marker[],
): Uint8Array[] {
  const { set, parts, tempos } = arrangement
  const endTick = Math.max(1, tempos.nearestTick(seconds))
  const header = [SIMULTANEOUS_TRACKS, parts.length + 1, TICKS_PER_BEAT].flatMap((field) =>
    bigEndian(field, 2),
  )
  return [
    chunkHead('MThd', header.length),
    Uint8Array.from(header),
    ...tempoTrack(arrangement, markers, endTick),
    ...parts.flatMap((part) =>
      partTrack(part, arrangement, controllers, endTick, earlyNotes(part.slot, set, seconds)),
    ),
  ]
}

function tempoTrack(
  { set: { name, signature }, tempos, tunings }: Arrangement,
  markers: readonly Marker[],
  endTick: number,
): Uint8Array[] {
  const track = new TrackWriter()
  track.meta(0, META_TYPE.trackName, encodeUtf8(name))
  track.meta(0, META_TYPE.signature, [signature.beats, Math.log2(signature.unit), ...SIGNATURE_TAIL])
  const entries = [
    ...markers.map(({ beat, text }) => {
      const tick = Math.round(beat * TICKS_PER_BEAT)
      return { tick, write: () => track.meta(tick, META_TYPE.marker, encodeUtf8(text)) }
    }),
    ...tempos.changes().map(({ tick, microseconds }) => ({
      tick,
      write: () => track.meta(tick, META_TYPE.tempo, bigEndian(microseconds, 3)),
    })),
    ...tunings.map(({ time, tuning }) => {
      const tick = tempos.nearestTick(time)
      return { tick, write: () => tuningMessages(tuning).forEach((bytes) => track.sysEx(tick, bytes)) }
    }),
  ]
  for (const { tick, write } of entries.sort((a, b) => a.tick - b.tick)) if (tick < endTick) write()
  track.meta(endTick, META_TYPE.marker, encodeUtf8(LOOP_END_MARKER))
  return track.finish(endTick)
}

function partTrack(
  part: Part,
  { tempos, instruments }: Arrangement,
  controllers: Controllers,
  endTick: number,
  early: Map<number, number>,
): Uint8Array[] {
  const track = new TrackWriter()
  track.meta(0, META_TYPE.trackName, encodeUtf8(part.name))
  const instrument = findInstrument(instruments, part.instrument)
  if (instrument && !playsGeneralMidi(instrument))
    track.meta(0, META_TYPE.instrumentName, encodeUtf8(builtInFor(instrument).id))
  if (part.destination?.kind === 'port' && part.destination.port)
    track.meta(0, META_TYPE.deviceName, encodeUtf8(part.destination.port))
  const lanes = [...part.channelNames.keys()].map((name) => controllers.of(name, part.midiChannel))
  for (const lane of lanes) if (lane) track.meta(0, META_TYPE.text, encodeUtf8(lane.legend))
  const { standIns, controls } = part.opening
  if (standIns.length > 0) track.meta(0, META_TYPE.sequencerSpecific, encodeMark('standIns', standIns.length))
  for (const bytes of [...standIns, ...controls]) track.message(0, bytes)

  const values = part.values.view().values()
  const messages = part.codes.view().map((code) => {
    if (code >= 0) return code
    const [lane, value] = [lanes[-1 - code], values.next().value!]
    return lane ? packMessage(STATUS.cc | (part.midiChannel - 1), lane.number, lane.scale(value)) : NaN
  })
  // Rounding to ticks must not push the start of a note or a control past the loop's end.
  const ticks = part.times.view().map((time, index) => {
    const tick = tempos.nearestTick(time)
    return messages[index]! >= 0 && isNoteOff(unpackMessage(messages[index]!))
      ? tick
      : Math.min(tick, endTick - 1)
  })
  for (const index of sortedIndices(ticks)) {
    if (!(messages[index]! >= 0)) continue
    const [tick, bytes] = [ticks[index]!, unpackMessage(messages[index]!)]
    if (tick === 0 && isNoteOn(bytes) && early.has(bytes[1]!)) {
      track.meta(
        0,
        META_TYPE.sequencerSpecific,
        encodeMark('earliness', tempos.nearestTick(early.get(bytes[1]!)!)),
      )
      early.delete(bytes[1]!)
    }
    track.message(tick, bytes)
  }
  return track.finish(endTick)
}
