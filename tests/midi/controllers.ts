import { freshSet } from '../../src/core/model/set/knobs'
import type { KnobSet } from '../../src/core/model/set/set'
import { nightDrive } from '../../scripts/demo/night-drive'
import { count, simulateRig, type Rig } from './rig'

/** What New Set opens, with a controller called Box and an output called Synth. */
export function newSetRig(fields: Partial<KnobSet> = {}) {
  return simulateRig({ ...freshSet(), ...fields })
}

export async function demoRig(fields: Partial<KnobSet> = {}) {
  const rig = await simulateRig({ ...nightDrive(), ...fields })
  rig.command({ type: 'transport.play' })
  return rig
}

/** Turns a knob through each step between the values, in that many seconds in all. */
export function turn(
  rig: Rig,
  number: number,
  path: number[],
  seconds: number,
  { status = 0xb0, port = 'Box' } = {},
) {
  const values = path.flatMap((value, index) => (index ? count(path[index - 1], value).slice(1) : value))
  values.forEach((value, index) => {
    if (index > 0) rig.wait(seconds / (values.length - 1))
    rig.play([[status, number, value]], 0, port)
  })
}

export const TO_SYNTH = { kind: 'port', port: 'Synth', midiChannel: null } as const

/** A 14-bit knob on CC 20 and 52 that sends its high byte only when that changes. */
export function sparsePairs(values: number[], lowFirst: boolean) {
  return values.map((value, index) => {
    const high = index > 0 && value >> 7 !== values[index - 1] >> 7 ? [[0xb0, 20, value >> 7]] : []
    const low = [0xb0, 52, value & 0x7f]
    return lowFirst ? [low, ...high] : [...high, low]
  })
}
