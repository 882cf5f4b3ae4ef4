// How well an external MIDI clock is followed, in simulated time, with each tick up to 2 ms early or late.
import { followLeader } from '../tests/midi/leader'

const SEEDS = Array.from({ length: 100 }, (_, seed) => seed)
const TEMPOS = [40, 97.3, 120, 174.4, 240.4, 300.3]
const STEPS = [
  [120, 140],
  [140, 120],
  [120, 121],
  [90, 180],
  [180, 60],
] as const
const MOST_BPM = 0.1
const MOST_MS = 2

function report(name: string, runs: readonly { bpm: number; ms: number }[]): void {
  const bpm = Math.max(...runs.map((run) => run.bpm))
  const ms = Math.max(...runs.map((run) => run.ms))
  const met = bpm < MOST_BPM && ms < MOST_MS
  console.log(`${name.padEnd(18)} ${bpm.toFixed(2)} BPM  ${ms.toFixed(2)} ms${met ? '' : '  MISSED'}`)
  if (!met) process.exitCode = 1
}

console.log(`Worst of ${SEEDS.length} runs: the tempo after eight beats, and the beat from the second one on`)
for (const tempo of TEMPOS) {
  const runs = SEEDS.map((seed) => {
    const leader = followLeader(seed + tempo * 1000)
    leader.play(tempo, 8)
    const bpm = Math.abs(leader.clock.tempo - tempo)
    leader.play(tempo, 24)
    return { bpm, ms: leader.worstError(1) }
  })
  report(`${tempo} BPM`, runs)
}

console.log('After a step: the tempo eight beats later, and the beat from two beats later on')
for (const [from, to] of STEPS) {
  const runs = SEEDS.map((seed) => {
    const leader = followLeader(seed + to * 1000)
    leader.play(from, 12)
    leader.play(to, 8)
    return { bpm: Math.abs(leader.clock.tempo - to), ms: leader.worstError(14) }
  })
  report(`${from} to ${to} BPM`, runs)
}
