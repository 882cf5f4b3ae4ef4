import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { Worker } from 'node:worker_threads'
import { STATUS } from '../../src/core/model/midi/message'
import { until } from '../../tests/support/live-engine'
import { startMidiPeer, type MidiPeer } from '../../tests/support/midi-peer'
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

const COUNT = 2000
const BARE_INPUT = 'Bare thru'

/** A knob that turns all the while, and a scale of about fourteen notes a second. */
function twoHands(index: number): number[] {
  const pitch = 60 + (Math.floor(index / 10) % 12)
  if (index % 10 === 2) return [STATUS.noteOn | THRU_CHANNEL, pitch, 100]
  if (index % 10 === 9) return [STATUS.noteOff | THRU_CHANNEL, pitch, 0]
  return [STATUS.cc | THRU_CHANNEL, 74, index % 128]
}

async function play(peer: MidiPeer): Promise<void> {
  await peer.play(Array.from({ length: COUNT }, (_, n) => ({ time: n * 0.0073, bytes: twoHands(n) })))
  await sleep(200)
}

async function throughKnobloop(peer: MidiPeer): Promise<number[]> {
  const engine = await startLoggedEngine(busySet())
  await until('the controller', () => engine.hasPort(peer.name))
  engine.command({ type: 'transport.play' })
  await play(peer)
  return lateness((await engine.closeAndRead()).filter(isThru))
}

async function throughCallback(peer: MidiPeer): Promise<number[]> {
  const worker = new Worker(new URL('bare-thru-thread.js', import.meta.url), { workerData: BARE_INPUT })
  await once(worker, 'message')
  await peer.sendTo(BARE_INPUT)
  await play(peer)
  worker.postMessage('end')
  const [delays] = await once(worker, 'message')
  await worker.terminate()
  return delays
}

async function measure(title: string, through: (peer: MidiPeer) => Promise<number[]>): Promise<number[]> {
  const peer = await startMidiPeer()
  try {
    const delays = await through(peer)
    if (delays.length !== COUNT)
      throw new Error(`${delays.length} messages came through, for ${COUNT} played`)
    console.log(`${title}: ${spread(delays)}`)
    return delays
  } finally {
    await peer.close()
  }
}

/** From the driver's stamp on an incoming message to handing it to the output, while 16 slots play. */
export async function measureThru(): Promise<void> {
  setJackPeriod(256)
  await measure('Input to thru, idle', throughKnobloop)
  const busy = await withCoresBusy(async () => {
    const delays = await measure('Input to thru, busy', throughKnobloop)
    await measure('A bare callback, busy', throughCallback)
    return quantile(delays, 0.99)
  })
  check(`thru takes ${ms(busy)} at p99 when busy (under 1 ms)`, busy < 0.001)
}
