import { Clock } from '../../src/core/time/clock'
import { LinkClock } from '../../src/core/time/link/link-clock'
import { phaseError, simulateNetwork } from './network'

export const TEMPO = 97

/** An hour with a founder whose clock is `ppm` fast. Each packet takes up to 20 ms longer, and one in ten is lost. */
export function followForAnHour(seed: number, ppm: number) {
  const clock = new Clock()
  const { add, connect, wait } = simulateNetwork({ seed, jitter: 0.02, loss: 0.1, time: clock })
  const founder = add(TEMPO, { ppm })
  wait(2)
  const link = new LinkClock(clock, connect, () => ({ beatsPerBar: 4, latency: 0, sharesStartStop: false }))
  while (link.peers === 0 && clock.now < 10) wait(0.05)
  wait(0.25)
  let [worstMs, slowestBpm, jumps] = [0, Infinity, 0]
  clock.jumped.listen(() => jumps++)
  for (let step = 0; step < 36_000; step++) {
    worstMs = Math.max(worstMs, Math.abs(phaseError(clock.beat, founder.beat(), TEMPO)))
    slowestBpm = Math.min(slowestBpm, clock.origin.bpm)
    wait(0.1)
  }
  return { worstMs, slowestBpm, jumps, peers: link.peers, tempo: clock.tempo }
}
