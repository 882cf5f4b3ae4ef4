import { leftOut, type Noted } from '../../formats/document'
import { checkLoopLength } from '../../formats/limits'
import { fieldsAsChannels } from '../../formats/playable'
import { Arrangement } from '../../formats/smf/arrangement'
import { separateInstruments } from '../../formats/smf/channels'
import { Controllers } from '../../formats/smf/controllers'
import { encodeMidiFile, type Marker } from '../../formats/smf/encode'
import type { ExportSource } from '../../model/contract/export'
import { sceneLabel } from '../../model/set/scene'
import { beatsPerBar, type KnobSet } from '../../model/set/set'
import { songBars } from '../../model/set/song'
import { MidiInstruments } from './midi-instruments'
import { eventSpans, scriptFailure, Simulation } from './simulate'
import { isolate, lengthOf } from './source'
import { songLength } from './survey'

/** A performance's last releases are at its very end. */
const JUST_PAST = 1e-6
const LONGEST_OVERRUN_SECONDS = 60

/** Plays a slot, a scene, a set, the song or a performance into a Standard MIDI File: one pass, unless a `length` in seconds is given. */
export async function writeMidiFile(
  set: KnobSet,
  source: ExportSource,
  length?: number,
): Promise<{ chunks: Uint8Array[] } & Noted> {
  const seconds = length ?? (source.kind === 'song' ? await songLength(set) : lengthOf(set, source))
  checkLoopLength(seconds, 'seconds')
  const simulation = await Simulation.create(fieldsAsChannels(set), source)
  simulation.endAt(seconds)
  simulation.keepSourcesApart()
  const arrangement = new Arrangement(set, simulation.soundState, simulation.downbeats)
  // A performance has its own among its events.
  const stored = source.kind === 'performance' ? [] : isolate(set, source).controllers
  const instruments = new MidiInstruments(set.slots, stored, simulation.soundState)
  try {
    for (const events of eventSpans(
      simulation,
      0,
      source.kind === 'performance' ? seconds + JUST_PAST : seconds,
    )) {
      for (const event of events) {
        if (event.type === 'error') throw scriptFailure(event)
        for (const each of instruments.translate(event)) arrangement.add(each)
      }
    }
    finishHeldNotes(simulation, arrangement, seconds)
  } finally {
    simulation.dispose()
  }

  for (const part of arrangement.parts) {
    const opening = instruments.opening(part.instrument, [...part.noteChannels])
    if (opening) part.open(opening)
  }
  const moves = separateInstruments(arrangement.parts, arrangement.instruments)
  const controllers = new Controllers(arrangement)
  const chunks = encodeMidiFile(
    arrangement,
    controllers,
    seconds,
    source.kind === 'song' ? markersOf(set) : [],
  )
  const notes = [...arrangement.notes(), ...leftOut([[controllers.unassigned.size, 'lane']]), ...moves]
  if (controllers.legends.length > 0) notes.push(`Controller lanes: ${controllers.legends.join('; ')}.`)
  return { chunks, notes }
}

function markersOf({ song, scenes, signature }: KnobSet): Marker[] {
  return song.map(({ scene }, index) => ({
    beat: songBars(song, index) * beatsPerBar(signature),
    text: sceneLabel(scenes, scene),
  }))
}

/** A note that is held across the end keeps its length. */
function finishHeldNotes(simulation: Simulation, arrangement: Arrangement, end: number): void {
  const { parts } = arrangement
  const spans = eventSpans(simulation, end, end + Math.max(end, LONGEST_OVERRUN_SECONDS))
  while (parts.some((part) => part.holdsNotes)) {
    const events = spans.next().value
    if (!events) return parts.forEach((part) => part.releaseHeld(end))
    for (const event of events) arrangement.addAfterEnd(event)
  }
}
