import { beatAt, timeAt, type ClockOrigin } from '../../time/clock'
import type { EngineEvent } from '../../model/events/events'
import { isNoteOn } from '../../model/midi/message'
import { beatsPerBar, type KnobSet } from '../../model/set/set'
import { songBars } from '../../model/set/song'
import { BUILT_IN_ONLY, findInstrument, instrumentIds, joinInstruments } from '../../model/sound/instruments'
import { safeFileName } from '../../util/text'
import { UserError } from '../../util/user-error'
import { planExport, planSeconds, type ExportJob, type ExportPlan } from './plan'
import { scriptFailure, Simulation } from './simulate'
import { isolate, type InputMessage } from './source'

/** Called between short stretches of work with the share that is done. It throws to cancel. */
export type Pace = (share: number) => Promise<void>

interface Stem {
  /** An instrument's id, or `input`. */
  readonly strip: string
  /** The names of the named slots that play on it. */
  readonly slotNames: readonly string[]
  /** The instrument's own, if it has one. */
  readonly name?: string
}

/** Leaves room in the file's name for the one that the user chose. */
const LONGEST_LABEL = 32

/** Such as `bass (Filter walk)`. */
export function stemName({ strip, slotNames, name }: Stem): string {
  const label = safeFileName(name || slotNames.join(', '), LONGEST_LABEL)
  return label ? `${strip} (${label})` : strip
}

export interface Survey extends ExportPlan {
  /** Null for a mix. */
  readonly stems: readonly Stem[] | null
}

const SPAN_SECONDS = 1

/** Plays the events through without sound, where that is needed to know the length of the bars or the stems. */
export async function survey({ set, options, input, recording }: ExportJob, pace: Pace): Promise<Survey> {
  const { source, length, stems } = options
  let plan = planExport(set, options, input)
  const tempoMayChange =
    source.kind === 'performance' || isolate(set, source).script !== '' || !!input?.length
  const bars = length ? length.unit === 'bars' && length.count : source.kind === 'song' && songBars(set.song)
  const beats = bars && tempoMayChange ? bars * beatsPerBar(set.signature) : null
  if (beats === null && !stems) return { ...plan, stems: null }

  const simulation = await Simulation.create(set, source, input)
  const emitters = new Map<string, Set<string>>(recording && [['input', new Set()]])
  let { instruments = BUILT_IN_ONLY } = simulation.soundState
  let origin: ClockOrigin = { time: 0, beat: 0, bpm: simulation.soundState.bpm }
  if (beats !== null) plan = { ...plan, seconds: (beats * 60) / origin.bpm }
  try {
    for (let time = 0; time < plan.seconds; await pace(Math.min(1, time / plan.seconds))) {
      time = Math.min(time + SPAN_SECONDS, plan.seconds)
      for (const event of simulation.until(time)) {
        // A rise in tempo may have brought the end into this span.
        if (event.time >= plan.seconds) break
        if (event.type === 'error') throw scriptFailure(event)
        if (event.type === 'tempo' && beats !== null) {
          origin = { time: event.time, beat: beatAt(origin, event.time), bpm: event.bpm }
          plan = { ...plan, seconds: timeAt(origin, beats) }
        }
        if (event.type === 'instruments') instruments = joinInstruments(instruments, event.instruments)
        const strip = stripStartedBy(event)
        if (strip && (recording || strip !== 'input'))
          emitters.set(strip, (emitters.get(strip) ?? new Set<string>()).add(event.from))
      }
    }
  } finally {
    simulation.dispose()
  }
  if (stems && emitters.size === 0)
    throw new UserError('No built-in instrument plays a note in this export, so there are no stems.')
  const toStem = (strip: string): Stem => ({
    strip,
    name: findInstrument(instruments, strip)?.name,
    slotNames: set.slots
      .filter((slot, index) => slot.name && emitters.get(strip)!.has(`slot ${index + 1}`))
      .map((slot) => slot.name),
  })
  return {
    ...planSeconds(plan.seconds, options),
    stems: stems
      ? [...instrumentIds(instruments), 'input'].filter((strip) => emitters.has(strip)).map(toStem)
      : null,
  }
}

/** In seconds, with whatever the script or the input does to the tempo. */
export async function songLength(set: KnobSet, input?: readonly InputMessage[]): Promise<number> {
  const source = { kind: 'song' } as const
  const format = { sampleRate: 44100, bitDepth: 16, tail: 'cut', stems: false, normalise: false } as const
  return (await survey({ set, input, options: { ...format, source, length: null } }, async () => {})).seconds
}

/** What is played to a port comes back on the input. */
function stripStartedBy(event: EngineEvent): string | undefined {
  if (event.type === 'note') return event.instrument
  if (event.type !== 'midi' || !isNoteOn(event.bytes)) return undefined
  return event.to.kind === 'instrument' ? event.to.instrument : 'input'
}
