import { instrumentAt } from '../../model/destination'
import type { SoundState } from '../../model/events/events'
import { CC, isNoteOff, isNoteOn, STATUS } from '../../model/midi/message'
import { sortedIndices } from '../../util/columns'
import type { KnobSet } from '../../model/set/set'
import { controllerOfPan, volumeOfLevel } from '../general-midi/levels'
import { encodeUtf8 } from '../text'
import { TICKS_PER_BEAT, type Arrangement } from './arrangement'
import { LOOP_END_MARKER, META_TYPE } from './constants'
import type { Controllers } from './controllers'
import { earlyNotes, encodeEarliness } from './lead-in'
import { packMessage, unpackMessage } from '../../model/midi/packed-message'
import { builtInFor, findInstrument, isKit, type InstrumentSettings } from '../../model/sound/instruments'
import type { Part } from './part'
import type { TempoMap } from './tempo-map'
import { bigEndian, chunkHead, TrackWriter } from './track-writer'

const SIMULTANEOUS_TRACKS = 1
const BANK_SELECT = 0
/** A click on each quarter note, which has eight 32nds. */
const SIGNATURE_TAIL = [24, 8]

export interface Marker {
  readonly beat: number
  readonly text: string
}

/** A file of type 1: the tempo track, then a track for each part. */
export function encodeMidiFile(
  set: KnobSet,
  { parts, tempos, instruments, startingValues }: Arrangement,
  controllers: Controllers,
  seconds: number,
  markers: readonly Marker[],
): Uint8Array[] {
  const endTick = Math.max(1, tempos.nearestTick(seconds))
  const header = [SIMULTANEOUS_TRACKS, parts.length + 1, TICKS_PER_BEAT].flatMap((field) =>
    bigEndian(field, 2),
  )
  return [
    chunkHead('MThd', header.length),
    Uint8Array.from(header),
    ...tempoTrack(set, tempos, markers, endTick),
    ...parts.flatMap((part) =>
      partTrack(
        part,
        findInstrument(instruments, part.destination && instrumentAt(part.destination)),
        startingValues,
        tempos,
        controllers,
        endTick,
        earlyNotes(part.slot, set, seconds),
      ),
    ),
  ]
}

function tempoTrack(
  { name, signature }: KnobSet,
  tempos: TempoMap,
  markers: readonly Marker[],
  endTick: number,
): Uint8Array[] {
  const track = new TrackWriter()
  track.meta(0, META_TYPE.trackName, encodeUtf8(name))
  track.meta(0, META_TYPE.signature, [signature.beats, Math.log2(signature.unit), ...SIGNATURE_TAIL])
  const waiting = markers.map(({ beat, text }) => ({ tick: Math.round(beat * TICKS_PER_BEAT), text }))
  const markUpTo = (tick: number): void => {
    for (; waiting[0] && waiting[0].tick <= tick; waiting.shift())
      track.meta(waiting[0].tick, META_TYPE.marker, encodeUtf8(waiting[0].text))
  }
  for (const { tick, microseconds } of tempos.changes()) {
    markUpTo(tick)
    track.meta(tick, META_TYPE.tempo, bigEndian(microseconds, 3))
  }
  markUpTo(endTick - 1)
  track.meta(endTick, META_TYPE.marker, encodeUtf8(LOOP_END_MARKER))
  return track.finish(endTick)
}

/** So that the track finds a like sound: a built-in instrument by its name, or a program of General MIDI with its level and pan. */
function nameInstrument(
  track: TrackWriter,
  instrument: InstrumentSettings,
  { midiChannels, controllersUsed }: Part,
  values: SoundState['values'],
): void {
  if (instrument.type !== 'soundFont' || instrument.file || instrument.hash)
    return track.meta(0, META_TYPE.instrumentName, encodeUtf8(builtInFor(instrument).id))
  for (const channel of midiChannels) {
    if (instrument.bank > 0 && !isKit(instrument))
      track.message(0, [STATUS.cc | (channel - 1), BANK_SELECT, instrument.bank])
    track.message(0, [STATUS.program | (channel - 1), instrument.program])
    const [level = 0, pan = 0] = [values[`${instrument.id}.level`], values[`${instrument.id}.pan`]]
    if (!controllersUsed.has(CC.volume))
      track.message(0, [STATUS.cc | (channel - 1), CC.volume, volumeOfLevel(level)])
    if (!controllersUsed.has(CC.pan) && pan !== 0)
      track.message(0, [STATUS.cc | (channel - 1), CC.pan, controllerOfPan(pan)])
  }
}

function partTrack(
  part: Part,
  instrument: InstrumentSettings | undefined,
  startingValues: SoundState['values'],
  tempos: TempoMap,
  controllers: Controllers,
  endTick: number,
  early: Map<number, number>,
): Uint8Array[] {
  const track = new TrackWriter()
  track.meta(0, META_TYPE.trackName, encodeUtf8(part.name))
  if (instrument) nameInstrument(track, instrument, part, startingValues)
  if (part.destination?.kind === 'port' && part.destination.port)
    track.meta(0, META_TYPE.deviceName, encodeUtf8(part.destination.port))
  const lanes = [...part.channelNames.keys()].map((name) => controllers.of(name, part.midiChannel))
  for (const lane of lanes) if (lane) track.meta(0, META_TYPE.text, encodeUtf8(lane.legend))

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
      track.meta(0, META_TYPE.sequencerSpecific, encodeEarliness(tempos.nearestTick(early.get(bytes[1]!)!)))
      early.delete(bytes[1]!)
    }
    track.message(tick, bytes)
  }
  return track.finish(endTick)
}
