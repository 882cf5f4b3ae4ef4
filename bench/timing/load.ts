import { fork } from 'node:child_process'
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { countEvents } from '../../src/core/model/pattern/pattern'
import { emptySet } from '../../src/core/model/set/set'
import { VIRTUAL_OUTPUT } from '../../src/main/live/ports/system'
import { startLiveEngine, until } from '../../tests/support/live-engine'
import { startMidiPeer } from '../../tests/support/midi-peer'
import { Baselines } from './baselines'
import { check, setJackPeriod } from './rig'
import { busySet } from './workload'

async function percentDuring(work: () => Promise<void>): Promise<number> {
  const [before, start] = [process.cpuUsage(), performance.now()]
  await work()
  const { user, system } = process.cpuUsage(before)
  return (user + system) / 10 / (performance.now() - start)
}

const percentOfCore = (seconds: number): Promise<number> => percentDuring(() => sleep(seconds * 1000))

/**
 * Of the whole process, from a new engine's first Play: the threads of the engine, the ports, the sender and V8, and this
 * one taking in the updates. As in the app, the sound's events go by a pipe to another process.
 */
export async function measureCpu(): Promise<void> {
  setJackPeriod(4096)
  const relay = fork(new URL('relay-process.ts', import.meta.url))
  const [pipe] = await once(relay, 'message')
  const engine = await startLiveEngine(busySet())
  engine.thread.post({ type: 'resetAudio', pipe })
  await until('the virtual output', () => engine.hasPort(VIRTUAL_OUTPUT))
  // A hand needs that long to get to Play.
  await sleep(1000)
  engine.command({ type: 'transport.play' })
  const thirds = [await percentOfCore(10), await percentOfCore(10), await percentOfCore(10)]
  const playing = thirds.reduce((sum, each) => sum + each) / thirds.length
  engine.command({ type: 'transport.stop' })
  await sleep(1000)
  const stopped = await percentOfCore(10)
  await engine.thread.close()
  relay.disconnect()
  const parts = thirds.map((each) => each.toFixed(1)).join(', ')
  console.log(`The first 30 s of playing take ${playing.toFixed(1)} % of a core (${parts} in each 10 s)`)
  // What waking costs differs widely between machines, and these do nothing else.
  const baselines = await Baselines.start(10, engine.live.midi!.ports.timing!)
  for (const { name, takeTurn } of baselines.usual) {
    await takeTurn()
    const percent = await percentDuring(takeTurn)
    const ratio = (playing / percent).toFixed(1)
    console.log(
      `${name} takes ${percent.toFixed(1)} % of a core to send them ready made; Knobloop ${ratio} times that`,
    )
  }
  await baselines.close()
  check(`stopped takes ${stopped.toFixed(2)} % of a core (under 1)`, stopped < 1)
}

export async function measureFlood(): Promise<void> {
  const [rate, seconds, knobs] = [10_000, 60, 8]
  const count = rate * seconds
  setJackPeriod(256)
  const peer = await startMidiPeer()
  const engine = await startLiveEngine(emptySet())
  await until('the controller', () => engine.hasPort(peer.name))
  engine.command({ type: 'slot.record' })
  await engine.flush()
  const cpu = percentOfCore(seconds)
  await peer.play(
    Array.from({ length: count }, (_, n) => ({
      time: n / rate,
      bytes: [0xb0, 102 + (n % knobs), Math.floor(n / knobs) % 128],
    })),
  )
  await sleep(500)
  engine.command({ type: 'slot.stop' })
  await engine.flush()
  await Promise.all([engine.thread.close(), peer.close()])
  const { pattern } = engine.set.slots[0]!
  const inOrder = pattern?.lanes.every(
    (lane) => lane.kind === 'control' && lane.values.every((v, n) => v === n % 128),
  )
  const span = Math.max(...(pattern?.lanes ?? []).map((lane) => lane.times.at(-1)!))
  const recorded = countEvents(pattern)
  check(
    `${recorded} of ${count} messages recorded in order over ${span.toFixed(2)} s, on ${(await cpu).toFixed(0)} % of a core`,
    recorded === count && inOrder === true,
  )
}
