import { Clock } from '../../src/core/time/clock'
import { MidiClock } from '../../src/core/midi/input/midi-clock'
import { seededRandom } from './random'

/** A drum machine whose ticks arrive up to `jitter` seconds early or late, and a clock that follows it. */
export function followLeader(seed: number, jitter = 0.002) {
  const random = seededRandom(seed)
  const clock = new Clock()
  const notices: string[] = []
  const tempos: number[] = []
  const source = new MidiClock(clock, null, ({ text }) => notices.push(text))
  clock.tempoChanged.listen((bpm) => tempos.push(bpm))

  /** When the leader means each tick to fall, and when the clock reached it. */
  const meant: number[] = []
  const reached: number[] = []
  const watch = (tick: number) =>
    clock.atBeat(tick / 24, () => {
      reached[tick] = clock.now
      watch(tick + 1)
    })
  const stopWaiting = clock.started.listen(() => (stopWaiting(), watch(0)))
  let next = 1

  function send(bytes: number[], time: number) {
    clock.advanceTo(time)
    source.receive('Drums', bytes, time)
  }
  send([0xfa], 0.99)

  return {
    clock,
    source,
    notices,
    tempos,
    /** `arrival` can delay a tick, or lose it by returning null. */
    play(
      bpm: number,
      beats: number,
      arrival: (time: number, tick: number) => number | null = (time) => time,
    ) {
      for (let tick = 0; tick < Math.round(beats * 24); tick++) {
        const time = arrival(next + (random() * 2 - 1) * jitter, tick)
        if (time !== null) send([0xf8], Math.max(time, clock.now))
        meant.push(next)
        next += 60 / (24 * bpm)
      }
    },
    /** In milliseconds: the furthest that the clock has been from the leader since a beat. */
    worstError(fromBeat: number) {
      const errors = meant
        .slice(0, -1)
        .map((time, tick) => Math.abs((reached[tick] ?? Infinity) - time) * 1000)
      return Math.max(...errors.slice(Math.round(fromBeat * 24)))
    },
  }
}
