import { setTimeout as sleep } from 'node:timers/promises'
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

async function measure(title: string): Promise<number[]> {
  const peer = await startMidiPeer()
  try {
    const delays = await throughKnobloop(peer)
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
  const median = quantile(await measure('Input to thru, idle'), 0.5)
  await withCoresBusy(() => measure('Input to thru, nearly busy'))
  check(`thru takes ${ms(median)} at the median when idle (under 0.4 ms)`, median < 0.0004)
}
