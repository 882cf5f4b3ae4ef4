import { count, recordLoop, simulateRig, synthWith, type Rig } from './rig'

export const TICK = 1 / 48
export const ticks = (number: number) => Array.from({ length: number }, () => [0xf8])

/** A synced loop of one bar at 120 BPM, with a different note on each beat, ready for the transport to start. */
export async function withBarLoop(midi: Parameters<typeof synthWith>[0] = {}) {
  const rig = await simulateRig({ midi: synthWith(midi) })
  rig.command({ type: 'slot.update', settings: { sync: 4 } })
  recordLoop(rig, () =>
    rig.play(
      count(0, 3).flatMap((beat) => [
        [0x90, beat, 100],
        [0x80, beat, 0],
      ]),
      0.25,
    ),
  )
  rig.wait(0.1)
  rig.command({ type: 'transport.stop' })
  rig.command({ type: 'midi.settings', settings: { clockSource: 'midi' } })
  rig.take()
  return rig
}

export const noteOns = ({ sent }: Rig) => sent.filter(({ bytes }) => bytes[0] === 0x90)
