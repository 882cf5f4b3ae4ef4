import { setTimeout as sleep } from 'node:timers/promises'
import { STATUS } from '../../src/core/model/midi/message'
import { countEvents } from '../../src/core/model/pattern/pattern'
import { emptySet } from '../../src/core/model/set/set'
import { startLiveEngine, until } from '../../tests/support/live-engine'
import { startMidiPeer } from '../../tests/support/midi-peer'
import {
  check,
  isThru,
  lateness,
  ms,
  quantile,
  setJackPeriod,
  spread,
  startLoggedEngine,
  THRU_CHANNEL,
  withCoresBusy,
} from './rig'
import { busySet } from './workload'

async function percentOfCore(seconds: number): Promise<number> {
  const before = process.cpuUsage()
  await sleep(seconds * 1000)
  const { user, system } = process.cpuUsage(before)
  return (user + system) / 1e4 / seconds
}

/** Of the whole process: the engine's thread, those of the ports and the sender, and this one taking in the updates. */
export async function measureCpu(): Promise<void> {
  setJackPeriod(4096)
  const engine = await startLiveEngine(busySet())
  engine.command({ type: 'transport.play' })
  const first = await percentOfCore(15)
  const playing = await percentOfCore(10)
  engine.command({ type: 'transport.stop' })
  await sleep(1000)
  const stopped = await percentOfCore(10)
  await engine.thread.close()
  console.log(`The first 15 s, while V8 compiles, take ${first.toFixed(1)} % of a core`)
  check(`playing then takes ${playing.toFixed(1)} % of a core (under 5)`, playing < 5)
  check(`stopped takes ${stopped.toFixed(2)} % of a core (under 1)`, stopped < 1)
}

/** A knob that turns all the while, and a scale of about fourteen notes a second. */
function twoHands(index: number): number[] {
  const pitch = 60 + (Math.floor(index / 10) % 12)
  if (index % 10 === 2) return [STATUS.noteOn | THRU_CHANNEL, pitch, 100]
  if (index % 10 === 9) return [STATUS.noteOff | THRU_CHANNEL, pitch, 0]
  return [STATUS.cc | THRU_CHANNEL, 74, index % 128]
}

/** From the driver's stamp on an incoming message to handing it to the output, while 16 slots play. */
export async function measureThru(): Promise<void> {
  const count = 2000
  setJackPeriod(256)
  const peer = await startMidiPeer()
  async function run(): Promise<number[]> {
    const engine = await startLoggedEngine(busySet())
    await until('the controller', () => engine.hasPort(peer.name))
    engine.command({ type: 'transport.play' })
    await peer.play(Array.from({ length: count }, (_, n) => ({ time: n * 0.0073, bytes: twoHands(n) })))
    await sleep(200)
    const delays = lateness((await engine.closeAndRead()).filter(isThru))
    if (delays.length < count) throw new Error(`Only ${delays.length} of ${count} messages came through`)
    return delays
  }
  try {
    console.log(`Input to thru, idle: ${spread(await run())}`)
    const busy = await withCoresBusy(run)
    console.log(`Input to thru, busy: ${spread(busy)}`)
    check(
      `thru takes ${ms(quantile(busy, 0.99))} at p99 when busy (under 1 ms)`,
      quantile(busy, 0.99) < 0.001,
    )
  } finally {
    await peer.close()
  }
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
