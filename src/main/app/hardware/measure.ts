import { MARGIN_SECONDS } from '../../../core/engine/bounce/input-clock'
import { PROBE_TIMES, probeNote, probeScore } from '../../../core/engine/bounce/probe'
import { findRoundTrip } from '../../../core/engine/bounce/round-trip'
import type { Measurement } from '../../../core/model/contract/audio-input'
import { noteName } from '../../../core/model/midi/describe'
import { outputSettings } from '../../../core/model/set/midi-settings'
import { UserError } from '../../../core/util/user-error'
import { monotonicNow } from '../../system/monotonic'
import type { EngineSession } from '../engine-session'
import type { InputRecorder } from './input-recorder'

const STEP_SECONDS = 0.0005

/** Sends notes to an output, and times their sound on the audio input. */
export async function measureRoundTrip(
  engine: EngineSession,
  recorder: InputRecorder,
  port: string,
): Promise<Measurement> {
  await engine.flush()
  const { set } = engine
  const note = probeNote(set, port)
  const score = probeScore(port, note, { values: set.channels, bpm: set.tempo, tuning: set.tuning })
  const offset = outputSettings(set.midi, port).offsetMs / 1000
  const { log, began } = await recorder.record({
    score,
    ports: [port],
    stepSeconds: STEP_SECONDS,
    isComplete: (_log, beganAt) => monotonicNow() > beganAt + offset + PROBE_TIMES.at(-1)! + MARGIN_SECONDS,
  })
  log.checkWhole(began.at)
  const sent = PROBE_TIMES.map((time) => time + offset)
  const found = findRoundTrip(log.levelCurve(began.at), sent)
  if (!found)
    throw new UserError(
      `${noteName(note.pitch)} was sent on MIDI channel ${note.midiChannel} of “${port}”, but did not come back clearly. ` +
        'Check the cables and the volume, and choose a short sound with a sharp attack and no echo.',
    )
  return { ...found, noteTimes: sent.map((time) => began.time + time) }
}
