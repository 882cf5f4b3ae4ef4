import type { SoundState } from '../../model/events/events'
import type { Performance } from '../../model/events/performance'
import { STATUS } from '../../model/midi/message'
import type { KnobSet } from '../../model/set/set'
import { MIDDLE_C } from '../../model/sound/tuning'
import { portOf } from '../export/hardware-parts'
import { PerformanceBuilder } from '../performance/builder'

/** Uneven, so that a sound with a beat of its own cannot pass for the answer. */
export const PROBE_TIMES = [0.2, 0.93, 1.74, 2.43, 3.2, 4.05, 4.76]
const NOTE_SECONDS = 0.1
const SECONDS = 5

interface ProbeNote {
  readonly midiChannel: number
  readonly pitch: number
}

/** A note that the set plays on the port, since a drum machine may have nothing on middle C. */
export function probeNote(set: KnobSet, port: string): ProbeNote {
  let midiChannel: number | null = null
  for (const { destination, pattern } of [set.slots[set.selectedSlot - 1]!, ...set.slots]) {
    if (destination.kind !== 'port' || portOf(set, destination) !== port) continue
    midiChannel ??= destination.midiChannel
    for (const lane of pattern?.lanes ?? [])
      if (lane.kind === 'notes' && !lane.instrument && lane.pitches.length > 0)
        return {
          midiChannel: destination.midiChannel ?? lane.midiChannel,
          pitch: Math.round(lane.pitches[0]!),
        }
  }
  return { midiChannel: midiChannel ?? 1, pitch: MIDDLE_C }
}

/** The note, at each of `PROBE_TIMES`. */
export function probeScore(port: string, { midiChannel, pitch }: ProbeNote, start: SoundState): Performance {
  const score = new PerformanceBuilder(0, '', 0, start)
  const to = { kind: 'port', port, midiChannel } as const
  const send = (time: number, status: number, velocity: number): void =>
    score.add({
      time,
      beat: 0,
      from: 'engine',
      type: 'midi',
      to,
      bytes: [status | (midiChannel - 1), pitch, velocity],
    })
  for (const time of PROBE_TIMES) {
    send(time, STATUS.noteOn, 110)
    send(time + NOTE_SECONDS, STATUS.noteOff, 0)
  }
  return score.snapshot(SECONDS)
}
