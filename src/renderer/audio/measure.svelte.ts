import { findRoundTrip } from '../../core/engine/bounce/round-trip'
import { MAX_ROUND_TRIP_MS, type RoundTrip } from '../../core/model/hardware/device'
import { withOutput } from '../../core/model/set/midi-settings'
import { offsetFor } from '../../core/sound/live/line-up'
import { clamp } from '../../core/util/numbers'
import { messageOf } from '../../core/util/user-error'
import { session } from '../state/session.svelte'
import { audio } from './audio.svelte'
import { input } from './input.svelte'

/** The output that is being measured. */
export const measuring = $state<{ port: string | null }>({ port: null })

const toMs = (seconds: number): number => clamp(Math.round(10_000 * seconds) / 10, 0, MAX_ROUND_TRIP_MS)

/** Finds an output's round trip, keeps it in the set, and lines the hardware up with the built-in sound. */
export async function measure(port: string): Promise<void> {
  // The main process times the way into a recording. The way to the input's strip is timed here, from the same notes.
  const curve = { times: [] as number[], peaks: [] as number[] }
  const dropouts: number[] = []
  const stop = audio.reported.listen(({ inputPeaks, blockSeconds, engineTime, dropouts: count }) => {
    dropouts.push(count)
    inputPeaks.forEach((peak, block) => {
      curve.times.push(engineTime - (inputPeaks.length - block - 0.5) * blockSeconds)
      curve.peaks.push(peak)
    })
  })
  measuring.port = port
  audio.reconnectInput()
  try {
    const { seconds, spread, noteTimes } = await input.whileRecording(() => window.knobloop.measure(port))
    const roundTrip: RoundTrip = {
      recordedMs: toMs(seconds),
      monitoredMs: toMs(findRoundTrip(curve, noteTimes)?.seconds ?? seconds),
      directMs: toMs(seconds - input.latencyMs / 1000),
    }
    // A leader does not wait for the built-in sound, so an offset would put the loops behind its beat.
    const offsetMs = session.live.midi.clockSource === 'midi' ? 0 : offsetFor(roundTrip, audio.listening)
    session.send({
      type: 'midi.settings',
      settings: { outputs: withOutput(session.set.midi, port, { roundTrip, offsetMs }) },
    })
    session.notify({
      level: 'info',
      text: `A note to “${port}” comes back in ${roundTrip.recordedMs.toFixed(0)} ms, give or take ${(500 * spread).toFixed(0)}. Loops and bounces now allow for that.`,
    })
    if (dropouts.at(-1) !== dropouts[0])
      session.warn(
        'The sound dropped out while measuring, so monitoring may not be lined up. Choose a larger buffer, and measure again.',
      )
  } catch (error) {
    session.notify({ level: 'error', text: `Measuring failed. ${messageOf(error)}` })
  } finally {
    measuring.port = null
    stop()
  }
}
