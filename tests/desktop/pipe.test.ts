import fc from 'fast-check'
import { existsSync, statSync } from 'node:fs'
import { dirname } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import type { AudioPacket } from '../../src/core/model/events/events'
import { frame, PipeReader, PipeWriter, readFrames } from '../../src/main/relay/pipe'

const AT = { time: 0, beat: 0, from: 'engine' } as const
const RESET: AudioPacket = {
  sentAt: -1,
  events: [{ ...AT, type: 'reset', state: { values: {}, bpm: 120, tuning: null } }],
}
const packetOf = (sentAt: number, events = 1): AudioPacket => ({
  sentAt,
  events: Array.from({ length: events }, (_, value) => ({
    ...AT,
    type: 'value',
    channel: 'bass.cutoff',
    value,
  })),
})

async function openPipe() {
  const arrived: AudioPacket[] = []
  let reader!: PipeReader
  await new Promise((listening) => (reader = new PipeReader(listening, (packet) => arrived.push(packet))))
  const writer = new PipeWriter(reader.address)
  onTestFinished(() => (writer.close(), reader.close()))
  return { reader, writer, arrived }
}

test('packets come out whole, however the stream is cut', () => {
  const packets = [RESET, packetOf(0, 0), packetOf(1, 30), packetOf(2)]
  const stream = Buffer.concat(packets.map(frame))
  fc.assert(
    fc.property(fc.array(fc.nat(stream.length), { maxLength: 300, size: 'max' }), (cuts) => {
      const arrived: AudioPacket[] = []
      const read = readFrames((packet) => arrived.push(packet))
      const ends = [...cuts, stream.length].sort((a, b) => a - b)
      ends.forEach((end, index) => read(stream.subarray(ends[index - 1] ?? 0, end)))
      expect(arrived).toEqual(packets)
    }),
    { seed: 1, numRuns: 50 },
  )
})

test.skipIf(process.platform === 'win32')('the socket is private, and gone once it is in use', async () => {
  const { reader, writer, arrived } = await openPipe()
  expect(statSync(dirname(reader.address)).mode & 0o777).toBe(0o700)
  writer.write(RESET)
  await expect.poll(() => existsSync(dirname(reader.address))).toBe(false)
  writer.write(packetOf(1))
  await expect.poll(() => arrived).toEqual([RESET, packetOf(1)])
})

test('a relay that falls behind gets no packet after a gap, until a reset', async () => {
  const { writer, arrived } = await openPipe()
  for (let index = 0; index < 200; index++) writer.write(packetOf(index, 200))
  await expect.poll(() => writer.needsReset).toBe(true)
  writer.write(packetOf(200))
  writer.write(RESET)
  writer.write(packetOf(201))
  await expect.poll(() => arrived.at(-1)?.sentAt).toBe(201)
  expect(arrived.length).toBeLessThan(100)
  expect(arrived.map(({ sentAt }) => sentAt)).toEqual([...Array(arrived.length - 2).keys(), -1, 201])
})

test('a relay that has gone costs the engine nothing', async () => {
  const { reader, writer } = await openPipe()
  reader.close()
  await expect.poll(() => (writer.write(packetOf(0)), writer.isBusy)).toBe(false)
  expect(writer.needsReset).toBe(false)
})
