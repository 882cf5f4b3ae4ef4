import { GrowingColumn } from '../../util/columns'
import type { Json } from '../../util/objects'
import { firstAtOrAfter, modulo } from '../../util/numbers'
import { emptyControlLane } from './curves'
import type { ControlGesture, Gesture, KeyGesture, ToneGesture } from './gesture'
import { justAfter, justBefore } from './instants'
import { emptyNoteLane, retimeNotes } from './notes'
import { pitchOfFrequency } from '../sound/tuning'
import { DATA_LANE_KEY, DEFAULT_LANE_SETTINGS, laneKey, MIN_LOOP_LENGTH, noteLaneKey } from './pattern'
import type { ControlLane, Lane, NoteLane, Pattern } from './pattern'
import { restValue, targetKey, type ControlTarget } from './target'

/** A note whose release has not come yet. */
export interface OpenNote {
  readonly midiChannel: number
  readonly pitch: number
  readonly velocity: number
  readonly time: number
}

interface FinishOptions {
  /** How long the notes last that are still held; by default, to the loop's end. */
  readonly openDuration?: (time: number) => number
  /** Sees the lanes as they were played, before they are fitted to the loop. */
  readonly edit?: (lanes: readonly Lane[]) => readonly Lane[]
}

interface NoteDraft {
  readonly lane: NoteLane
  readonly times: GrowingColumn
  readonly pitches: GrowingColumn
  readonly velocities: GrowingColumn
  readonly durations: number[]
  readonly releases: number[]
  /** Indices by pitch, oldest first. */
  readonly open: Map<number, number[]>
}

interface ControlDraft {
  readonly lane: ControlLane
  readonly times: GrowingColumn
  readonly values: GrowingColumn
}

/** Gestures this close to a loop's end, after it, were played at the moment it closed. */
const AT_THE_END = 1e-6
const FEW_NOTES = 32
const GROWTH = 1.1

/** Sorts a stream of gestures into lanes. Positions, and the durations of tones, are in the pattern's unit. */
export class PatternBuilder {
  lastPosition = -Infinity
  private readonly held = new Set<string>()
  private readonly notes = new Map<string, NoteDraft>()
  private readonly controls = new Map<string, ControlDraft>()
  private readonly data = { times: new GrowingColumn(), events: [] as Json[] }
  private lastLane = ''

  /** `valueNow` gives the value of a control before its first gesture, if that is known. */
  constructor(private readonly valueNow: (target: ControlTarget) => number | undefined = () => undefined) {}

  add(position: number, gesture: Gesture): void {
    if (gesture.type === 'control') return this.addControl(position, gesture)
    if (gesture.type === 'noteOff') return this.endNote(position, gesture)
    if (gesture.type !== 'data') return this.addNote(position, gesture)
    this.data.times.push(this.place(Math.max(0, position), DATA_LANE_KEY, true))
    this.data.events.push(gesture.event)
  }

  /** Gives a control a lane that starts from its present value, and is kept even if it gets no points. */
  addLane(target: ControlTarget): void {
    this.controlDraft(target)
    this.held.add(targetKey(target))
  }

  /** Gives controls other lanes, as if those had been played. One whose new place is taken stays where it is. */
  moveControls(move: (lane: ControlLane) => ControlLane): void {
    for (const [key, { lane, times, values }] of [...this.controls]) {
      const moved = move({ ...lane, times: times.view(), values: values.view() })
      if (this.controls.has(targetKey(moved.target))) continue
      const draft = { lane: moved, times, values: new GrowingColumn() }
      for (const value of moved.values) draft.values.push(value)
      this.controls.delete(key)
      this.controls.set(targetKey(moved.target), draft)
    }
  }

  openNotes(): OpenNote[] {
    return [...this.notes.values()].flatMap(({ lane, open, times, velocities }) =>
      [...open].flatMap(([pitch, indices]) =>
        indices.map((index) => ({
          midiChannel: lane.midiChannel,
          pitch,
          velocity: velocities.view()[index]!,
          time: times.view()[index]!,
        })),
      ),
    )
  }

  /**
   * The pattern so far, while more is to come, at least `least` long. Its curves share the builder's memory.
   * Unless it is `exact`, a note held under many later ones grows in steps, since each step resends all of those.
   */
  snapshot(unit: Pattern['unit'], elapsed: number, least = elapsed, exact = true): Pattern {
    const length = Math.max(MIN_LOOP_LENGTH, least, justAfter(Math.max(0, this.lastPosition)))
    const heldFor = (time: number, later: number): number => {
      const held = Math.max(MIN_LOOP_LENGTH, elapsed - time)
      return exact || later < FEW_NOTES ? held : GROWTH ** Math.ceil(Math.log(held) / Math.log(GROWTH))
    }
    const lanes = this.lanes(heldFor).map((lane) =>
      lane.kind === 'notes' && lane.times[0]! < 0 ? retimeNotes(lane, (time) => Math.max(0, time)) : lane,
    )
    return { unit, length, window: null, lanes }
  }

  /** Notes outside the loop wrap into it; curves end with it. */
  finish(
    unit: Pattern['unit'],
    loopLength: number,
    { openDuration, edit = (lanes) => lanes }: FinishOptions = {},
  ): Pattern {
    const length = Math.max(MIN_LOOP_LENGTH, loopLength)
    const lanes = edit(this.lanes(openDuration ?? ((time) => Math.max(0, length - time)))).map(
      (lane): Lane => {
        if (lane.kind === 'notes') return retimeNotes(lane, (time) => modulo(time, length))
        const times = lane.times.slice(0, firstAtOrAfter(lane.times, length + AT_THE_END))
        times.fill(
          Math.max(justBefore(length), times[firstAtOrAfter(times, length) - 1] ?? 0),
          firstAtOrAfter(times, length),
        )
        if (lane.kind === 'data') return { ...lane, times, events: lane.events.slice(0, times.length) }
        return { ...lane, times, values: lane.values.slice(0, times.length) }
      },
    )
    const leadIn = Math.max(0, ...[...this.notes.values()].map(({ times }) => -times.view()[0]!))
    const played = lanes.filter((lane) => lane.times.length > 0 || this.held.has(laneKey(lane)))
    return { unit, length, window: null, lanes: played, ...(leadIn > 0 && { leadIn }) }
  }

  private place(position: number, lane: string, mayShare: boolean): number {
    if (position > this.lastPosition) this.lastPosition = position
    else if (lane !== this.lastLane || !mayShare) this.lastPosition = justAfter(this.lastPosition)
    this.lastLane = lane
    return this.lastPosition
  }

  private controlDraft(target: ControlTarget): ControlDraft {
    const key = targetKey(target)
    let draft = this.controls.get(key)
    if (!draft) {
      const lane = emptyControlLane(target, this.valueNow(target) ?? restValue(target) ?? null)
      this.controls.set(key, (draft = { lane, times: new GrowingColumn(), values: new GrowingColumn() }))
    }
    return draft
  }

  private addControl(position: number, { target, value }: ControlGesture): void {
    const [key, draft] = [targetKey(target), this.controlDraft(target)]
    draft.times.push(this.place(Math.max(0, position), key, true))
    draft.values.push(value)
  }

  private addNote(position: number, gesture: KeyGesture | ToneGesture): void {
    const isTone = gesture.type === 'tone'
    const [midiChannel, instrument] = isTone ? [1, gesture.instrument] : [gesture.midiChannel, null]
    const key = noteLaneKey(midiChannel, instrument)
    let draft = this.notes.get(key)
    if (!draft) this.notes.set(key, (draft = newNoteDraft(emptyNoteLane(midiChannel, instrument))))
    if (!isTone) {
      if (!draft.open.has(gesture.pitch)) draft.open.set(gesture.pitch, [])
      draft.open.get(gesture.pitch)!.push(draft.times.length)
    }
    draft.times.push(this.place(position, key, true))
    draft.pitches.push(isTone ? pitchOfFrequency(gesture.frequency) : gesture.pitch)
    draft.velocities.push(isTone ? gesture.amplitude * 127 : gesture.velocity)
    draft.durations.push(isTone ? gesture.duration : 0)
    draft.releases.push(0)
  }

  private endNote(position: number, { midiChannel, pitch, velocity }: KeyGesture): void {
    const draft = this.notes.get(noteLaneKey(midiChannel, null))
    const index = draft?.open.get(pitch)?.shift()
    if (!draft || index === undefined) return
    draft.durations[index] = this.place(position, 'release', false) - draft.times.view()[index]!
    draft.releases[index] = velocity
  }

  private lanes(openDuration: (time: number, laterNotes: number) => number): Lane[] {
    const lanes: Lane[] = []
    for (const draft of this.notes.values()) {
      const [times, pitches, velocities] = [draft.times.view(), draft.pitches.view(), draft.velocities.view()]
      const durations = new Float64Array(draft.durations)
      for (const indices of draft.open.values())
        for (const index of indices) durations[index] = openDuration(times[index]!, times.length - index)
      lanes.push({
        ...draft.lane,
        times,
        pitches,
        velocities,
        durations,
        releases: new Float64Array(draft.releases),
      })
    }
    for (const { lane, times, values } of this.controls.values())
      lanes.push({ ...lane, times: times.view(), values: values.view() })
    const { times, events } = this.data
    if (events.length > 0)
      lanes.push({ kind: 'data', settings: DEFAULT_LANE_SETTINGS, times: times.view(), events: [...events] })
    return lanes
  }
}

function newNoteDraft(lane: NoteLane): NoteDraft {
  const [times, pitches, velocities] = [new GrowingColumn(), new GrowingColumn(), new GrowingColumn()]
  return { lane, times, pitches, velocities, durations: [], releases: [], open: new Map() }
}
