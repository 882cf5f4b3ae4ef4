import { readNative } from '../../src/core/formats/native/read'
import { writeSet } from '../../src/core/formats/native/set-file'
import { NO_OSC } from '../../src/core/model/contract/osc-settings'
import { freshSet } from '../../src/core/model/set/knobs'
import { DEFAULT_MAPPING_OPTIONS } from '../../src/core/model/set/mapping'
import { decodePacket, encodePacket } from '../../src/main/live/osc/packets'
import { simulate } from '../support/engine'

export const OSC_ON = { ...NO_OSC, ready: true, listening: ['127.0.0.1:10111'] }
export const channel = (name) => ({ kind: 'channel', name }) as const

export const oscMapping = (address, target, source = {}) => ({
  ...DEFAULT_MAPPING_OPTIONS,
  source: {
    port: 'OSC',
    midiChannel: null,
    kind: 'osc',
    number: 0,
    encoding: 'absolute',
    address,
    ...source,
  },
  target,
})

/** As the other end would read it. */
const overTheWire = (message) => decodePacket(new Uint8Array(encodePacket(message).buffer))[0]

/** The real engine in simulated time, on a new set, with a surface that repeats what it is sent after `echo` seconds. */
export async function simulateSurface(fields = {}, { echo = Infinity } = {}) {
  const sent = []
  const echoes = []
  const notices = []
  const onOscOut = (message, time) => {
    if (sent.push({ ...overTheWire(message), hasIntegers: message.hasIntegers, time }) > 20_000)
      throw new Error('Runaway traffic')
    echoes.push({ ...overTheWire(message), time: time + echo })
  }
  const simulation = await simulate({ ...freshSet(), ...fields }, { onOscOut })
  const { engine } = simulation
  const hear = (message, time) => engine.oscIn({ ...overTheWire(message), from: ['127.0.0.1', 9000] }, time)
  engine.setOscStatus(OSC_ON)

  function until(end) {
    for (let next; (next = Math.min(engine.nextDue(), echoes[0]?.time ?? Infinity)) <= end;) {
      if (next === echoes[0]?.time) hear(echoes.shift(), next)
      else engine.advanceTo(next)
    }
    engine.advanceTo(end)
  }
  function send(time, address, ...args) {
    until(time)
    hear({ address, args }, time)
    until(time)
  }

  return {
    ...simulation,
    until,
    send,
    sent,
    /** Sends `shape` of 0 to 1 at 50 messages a second. */
    move(start, seconds, address, shape) {
      const steps = Math.round(seconds * 50)
      for (let step = 0; step <= steps; step++)
        send(start + step / 50, address, ...[shape(step / steps)].flat())
    },
    /** The first arguments that an address was sent in [start, end). */
    valuesAt(address, start, end) {
      until(end)
      return sent
        .filter((each) => each.address === address && each.time >= start && each.time < end)
        .map(({ args }) => args[0])
    },
    notices: () => (notices.push(...(engine.takeUpdate()?.notices ?? []).map(({ text }) => text)), notices),
  }
}

/** Saved and opened again, with `fields` written into the file. */
export const reopened = (set, fields = {}) =>
  readNative(JSON.stringify({ ...JSON.parse([...writeSet(set)].join('')), ...fields }), 'Set').set

export const thereAndBack = (along) => 0.2 + 0.6 * Math.sin(Math.PI * along)
