import { findNotes } from '../../model/pattern/edits'
import type { DataGesture, KeyGesture, ToneGesture } from '../../model/pattern/gesture'
import { justBefore } from '../../model/pattern/instants'
import { findLane, makeRoomForLanes, putLane } from '../../model/pattern/lanes'
import { positionAt, runsBackwards, type Direction } from '../../model/pattern/motion'
import { addNotes, emptyNoteLane, type Note } from '../../model/pattern/notes'
import {
  DATA_LANE_KEY,
  DEFAULT_LANE_SETTINGS,
  laneKey,
  loopSpan,
  noteLaneKey,
  spanLength,
} from '../../model/pattern/pattern'
import type { DataLane, NoteLane, Pattern } from '../../model/pattern/pattern'
import { JUST_EARLY } from '../../model/pattern/touch'
import type { InstrumentId } from '../../model/sound/instruments'
import { pitchOfFrequency } from '../../model/sound/tuning'
import type { Json } from '../../util/objects'
import { firstAfter, modulo } from '../../util/numbers'
import { spliceColumn } from '../../util/splice'
import { keyNumber } from './player-output'
import type { HeldOver } from './take'

/** Where the playhead was when something was played. */
export interface LaneSpot {
  readonly position: number
  readonly backwards: boolean
  /** The playhead goes on from the loop's end to its start, so a note just before the end is a lead-in. */
  readonly wraps: boolean
}

interface PlayedNote {
  readonly midiChannel: number
  readonly instrument: InstrumentId | null
  readonly spot: LaneSpot
  readonly note: Omit<Note, 'time'>
  /** The pattern has it already, from the take, with a provisional length. */
  readonly fromTake: boolean
}

interface PlayedData {
  readonly position: number
  readonly event: Json
}

export function laneSpotAt(pattern: Pattern, key: string, direction: Direction, travel: number): LaneSpot {
  const span = loopSpan(pattern, findLane(pattern, key))
  const position = Math.min(Math.max(span.start, positionAt(span, direction, travel)), justBefore(span.end))
  const backwards = runsBackwards(direction, Math.floor(travel / spanLength(span)))
  return { position, backwards, wraps: direction === 'forward' }
}

/** The adding side of an overdub: notes, which go in once their length is known, and data events. */
export class OverdubNotes {
  private readonly held = new Map<number, PlayedNote & { readonly since: number }>()
  private readonly finished: PlayedNote[] = []
  private readonly data: PlayedData[] = []

  adopt({ midiChannel, pitch, velocity, time, played }: HeldOver, now: number): void {
    this.release({ midiChannel, pitch, velocity: 0 }, now, 0)
    const note = { pitch, velocity, duration: played, release: 0 }
    const spot = { position: time, backwards: false, wraps: true }
    this.held.set(keyNumber({ midiChannel, pitch }), {
      midiChannel,
      instrument: null,
      spot,
      note,
      fromTake: true,
      since: now,
    })
  }

  press(gesture: KeyGesture, spot: LaneSpot, time: number, rate: number): void {
    this.release({ ...gesture, velocity: 0 }, time, rate)
    const { midiChannel, pitch, velocity } = gesture
    const note = { pitch, velocity, duration: 0, release: 0 }
    this.held.set(keyNumber(gesture), {
      midiChannel,
      instrument: null,
      spot,
      note,
      fromTake: false,
      since: time,
    })
  }

  /** `rate` is the pattern's units per second. Returns the note's length, if the key was one of this overdub's. */
  release(gesture: Omit<KeyGesture, 'type'>, time: number, rate: number): number | undefined {
    const held = this.held.get(keyNumber(gesture))
    if (!held) return undefined
    this.held.delete(keyNumber(gesture))
    const duration = held.note.duration + Math.max(0, time - held.since) * rate
    this.finished.push({ ...held, note: { ...held.note, duration, release: gesture.velocity } })
    return duration
  }

  releaseAll(time: number, rate: number): void {
    for (const { midiChannel, note } of this.held.values())
      this.release({ midiChannel, pitch: note.pitch, velocity: 0 }, time, rate)
  }

  addTone({ instrument, frequency, amplitude, duration }: ToneGesture, spot: LaneSpot, rate: number): void {
    const note = {
      pitch: pitchOfFrequency(frequency),
      velocity: amplitude * 127,
      duration: duration * rate,
      release: 0,
    }
    this.finished.push({ midiChannel: 1, instrument, spot, note, fromTake: false })
  }

  addData({ event }: DataGesture, { position }: LaneSpot): void {
    this.data.push({ position, event })
  }

  /** Whether writing would add to the pattern, rather than only complete the take's notes. */
  get adds(): boolean {
    return this.data.length > 0 || this.finished.some((played) => !played.fromTake)
  }

  /** Returns the pattern with what has been completed since the last call. Each lane is copied once. */
  writeInto(pattern: Pattern): Pattern {
    const byLane = new Map<string, PlayedNote[]>()
    for (const played of this.finished.splice(0)) {
      const key = noteLaneKey(played.midiChannel, played.instrument)
      if (!byLane.get(key)?.push(played)) byLane.set(key, [played])
    }
    let written = pattern
    for (const notes of byLane.values()) written = writeNotes(makeRoomForLanes(written), notes)
    return this.data.length > 0 ? writeData(makeRoomForLanes(written), this.data.splice(0)) : written
  }
}

function writeData(pattern: Pattern, data: readonly PlayedData[]): Pattern {
  const lane = findLane(pattern, DATA_LANE_KEY) as DataLane | undefined
  const old = lane?.times ?? new Float64Array(0)
  const sorted = data.toSorted((a, b) => a.position - b.position)
  const splices = sorted.map(({ position }) => {
    const place = firstAfter(old, position)
    return { start: place, end: place, inserted: [position] }
  })
  const times = spliceColumn(old, splices)
  const events = [...(lane?.events ?? [])]
  splices.forEach(({ start }, added) => events.splice(start + added, 0, sorted[added]!.event))
  return putLane(pattern, { kind: 'data', settings: lane?.settings ?? DEFAULT_LANE_SETTINGS, times, events })
}

function writeNotes(pattern: Pattern, played: readonly PlayedNote[]): Pattern {
  const empty = emptyNoteLane(played[0]!.midiChannel, played[0]!.instrument)
  const old = (findLane(pattern, laneKey(empty)) as NoteLane | undefined) ?? empty
  const span = loopSpan(pattern, old)
  let leadIn = pattern.leadIn ?? 0
  const added = played
    .filter(({ fromTake }) => !fromTake)
    .map(({ spot, note }) => {
      // Backwards, the playhead met the note's end first.
      const offset = spot.position - (spot.backwards ? note.duration : 0) - span.start
      const time = Math.min(span.start + modulo(offset, spanLength(span)), justBefore(span.end))
      const isEarly = spot.wraps && !old.settings.length && span.end - time <= JUST_EARLY[pattern.unit]
      if (isEarly) leadIn = Math.max(leadIn, span.end - time)
      return { ...note, time }
    })
  const lane = addNotes(played.filter(({ fromTake }) => fromTake).reduce(completeNote, old), added)
  return lane === old ? pattern : putLane({ ...pattern, ...(leadIn > 0 && { leadIn }) }, lane)
}

function completeNote(lane: NoteLane, { spot, note }: PlayedNote): NoteLane {
  const [index] = findNotes(lane, [{ time: spot.position, pitch: note.pitch }])
  if (index === undefined) return lane
  return {
    ...lane,
    durations: lane.durations.with(index, note.duration),
    releases: lane.releases.with(index, note.release),
  }
}
