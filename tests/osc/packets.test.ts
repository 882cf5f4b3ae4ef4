import { toBuffer } from 'osc-min'
import { expect, test } from 'vitest'
import { seededRandom } from '../../src/core/script/seeded-random'
import { decodePacket, encodePacket } from '../../src/main/live/osc/packets'
import { causeOf } from '../../src/main/live/osc/sockets'
import { channel, oscMapping, reopened, simulateSurface } from './surface'

const packetOf = (packet) => new Uint8Array(toBuffer(packet).buffer)
const typed = (type, value) => ({ type, value })
const EVERY_TYPE = {
  address: '/all',
  args: [
    0.5,
    typed('integer', 7),
    typed('double', 0.1),
    5n,
    'é',
    true,
    null,
    [1, [2]],
    new ArrayBuffer(3),
    NaN,
  ],
}

test('every type of argument becomes a plain value, and bundles are taken apart in order', () => {
  const inner = { timetag: [0, 1], elements: [{ address: '/b' }] }
  expect(decodePacket(packetOf({ timetag: [0, 1], elements: [EVERY_TYPE, inner] }))).toEqual([
    { address: '/all', args: [0.5, 7, 0.1, 5, 'é', true, null, 1, 2, null, null] },
    { address: '/b', args: [] },
  ])
})

test('numbers leave as floats, unless the surface counts in integers', () => {
  const tags = (message) => /,\w+/.exec(new TextDecoder().decode(encodePacket(message)))[0]
  expect(tags({ address: '/a', args: [1, 'bang', false] })).toBe(',fsF')
  expect(tags({ address: '/a', args: [1, 0.5], hasIntegers: true })).toBe(',if')
})

test('a message that is too large, or cut short, is refused', () => {
  const large = [{ address: `/${'a'.repeat(200)}` }, { address: '/a', args: Array(129).fill(1) }].map(
    packetOf,
  )
  for (const packet of [...large, packetOf({ address: '/a', args: [1] }).slice(0, -1), new Uint8Array()])
    expect(decodePacket(packet)).toEqual([])
})

test('a socket’s failure is put in words', () => {
  expect(causeOf({ code: 'ENOTFOUND' })).toBe('no computer has that name')
  expect(causeOf(new Error('Something new'))).toBe('Something new')
})

test.each([1, 2])(
  'damaged packets of seed %i throw nothing, and leave a set that can be saved',
  async (seed) => {
    const random = seededRandom(seed)
    const pick = (list) => list[Math.floor(random() * list.length)]
    const mappings = [
      oscMapping('/fader', channel('keys.dry')),
      oscMapping('/push', { kind: 'slot', action: 'cycle', slot: 1 }),
    ]
    const script = 'function key(n, z) {} function enc(n, d) {}'
    const { engine, events, at, sent } = await simulateSurface({ keepTurning: true, mappings, script })
    at(0, 'transport.play')
    const addresses = [
      '/fader',
      '/push',
      '/xy',
      '/param/bass.cutoff',
      '/param/own',
      '/param/clock_tempo',
      '/param/__proto__',
      '/param/constructor',
      '/remote/key',
      '/remote/enc',
    ]
    const argument = () =>
      pick([random(), random(), 0, 1, 2, -1e30, 3e38, Infinity, 'text', true, new ArrayBuffer(5)])
    const message = () => ({ address: pick(addresses), args: Array.from({ length: random() * 4 }, argument) })
    let bad = 0
    for (let step = 0; step < 1000; step++) {
      let packet = packetOf(
        random() < 0.2 ? { timetag: [0, 1], elements: [message(), EVERY_TYPE] } : message(),
      )
      while (random() < 0.4)
        packet[Math.floor(random() * packet.length)] = pick([0, 0xff, 0x80, random() * 256])
      if (random() < 0.1) packet = packet.slice(0, random() * packet.length)
      const messages = decodePacket(packet)
      if (messages.length === 0) bad++
      for (const each of messages) engine.oscIn({ ...each, from: ['127.0.0.1', 9000] }, step / 200)
    }
    expect(bad).toBeGreaterThan(150)
    expect(bad).toBeLessThan(650)
    expect(sent.length).toBeGreaterThan(0)
    expect(
      events.filter(({ type, value }) => type === 'error' || (type === 'value' && !Number.isFinite(value))),
    ).toEqual([])
    engine.takeUpdate()
    engine.flush()
    expect(reopened(engine.set).mappings).toEqual(engine.set.mappings)
  },
)
