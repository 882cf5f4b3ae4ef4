import { MAX_LATENCY_SECONDS } from '../../core/model/contract/clock-commands'
import { audio } from '../audio/audio.svelte'
import { session } from '../state/session.svelte'
import type { WorkletReport } from '../worklet/protocol'

/** The median of about two seconds of readings is taken, since single ones stray. */
const READINGS_KEPT = 61
const SMALLEST_CHANGE_SECONDS = 0.0005

/**
 * Seconds from the engine playing a loop's note to its leaving the device. The device's own time stamp says when a
 * sample does; `outputLatency` is no guide to that when buffers are asked for in bursts.
 */
function latencyOf(report: WorkletReport, context: AudioContext): number {
  const { contextTime = NaN, performanceTime = NaN } = context.getOutputTimestamp()
  const untilHeard = report.contextTime - contextTime + (performanceTime - performance.now()) / 1000
  return session.engineNow() + untilHeard - report.engineTime + audio.loopDelay + report.lookAheadSeconds
}

/** Keeps the engine told how long its notes take to be heard, so that it can put the sound on a shared beat. */
export function reportLatency(): void {
  let readings: number[] = []
  audio.reported.listen((report, context) => {
    const reading = latencyOf(report, context)
    // Until the worklet has heard from the engine, their times are unrelated.
    if (!(reading >= 0 && reading <= MAX_LATENCY_SECONDS)) return
    readings = [...readings, reading].slice(-READINGS_KEPT)
    if (readings.length < READINGS_KEPT / 4) return
    const latency = readings.toSorted((a, b) => a - b)[readings.length >> 1]!
    if (Math.abs(latency - session.live.midi.clockSettings.latency) >= SMALLEST_CHANGE_SECONDS)
      session.send({ type: 'clock.settings', latency })
  })
}
