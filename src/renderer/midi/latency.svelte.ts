import { untrack } from 'svelte'
import { MAX_LATENCY_SECONDS } from '../../core/model/contract/clock-commands'
import { audio } from '../audio/audio.svelte'
import { session } from '../state/session.svelte'

/** The system's figure wavers from one reading to the next, and the beat must not waver with it. */
const READINGS_KEPT = 20

/** The mean of the middle half, which ignores a stray reading. */
function typicalOf(readings: readonly number[]): number {
  const quarter = Math.floor((readings.length + 1) / 4)
  const middle = readings.toSorted((a, b) => a - b).slice(quarter, readings.length - quarter)
  return middle.reduce((sum, reading) => sum + reading, 0) / middle.length
}

/** Keeps the engine told how long its notes take to be heard, so that it can put the sound on a shared beat. */
export function reportLatency(): void {
  let readings: number[] = []
  $effect.root(() => {
    $effect(() => {
      const { figures } = audio
      readings = figures ? [...readings, figures.loopLatencyMs].slice(-READINGS_KEPT) : []
      if (!figures) return
      const latency = Math.min(typicalOf(readings) / 1000, MAX_LATENCY_SECONDS)
      if (latency !== untrack(() => session.live.midi.clockSettings.latency))
        session.send({ type: 'clock.settings', latency })
    })
  })
}
