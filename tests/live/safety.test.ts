import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { UserError } from '../../src/core/util/user-error'
import { Faults } from '../../src/main/live/faults'
import { AlsaConnections } from '../../src/main/live/ports/alsa-connections'
import { Ledger } from '../../src/main/live/ports/ledger'
import { Heartbeat, watchHeartbeat } from '../../src/main/live/watchdog'

describe('the ledger of an output', () => {
  it('tells another thread which notes, pedals, bends and clock to end, and nothing else', () => {
    const ledger = new Ledger()
    const ended = [
      [0x90, 60, 100],
      [0x80, 60, 64],
      [0x90, 61, 1],
      [0x90, 61, 0],
      [0xe1, 0, 80],
      [0xe1, 0, 64],
    ]
    const held = [[0xfa], [0xf8], [0x9f, 127, 1], [0xb2, 64, 127], [0xb2, 74, 90], [0xe3, 1, 64], [0xc0, 5]]
    for (const bytes of [...ended, ...held]) ledger.note(bytes)
    const releases = new Ledger(ledger.memory).releases()
    expect(releases).toEqual([[0xb2, 64, 0], [0xe3, 0, 64], [0x8f, 127, 0], [0xfc]])
    for (const bytes of releases) ledger.note(bytes)
    expect(ledger.releases()).toEqual([])
  })
})

describe('the watchdog', () => {
  beforeEach(() => vi.useFakeTimers())
  afterEach(() => vi.useRealTimers())

  it.each([
    [false, 3],
    [true, 30],
  ])('reports a silent thread once (busy: %s, after %i s)', (busy, seconds) => {
    const heartbeat = new Heartbeat()
    const onHang = vi.fn()
    watchHeartbeat(heartbeat, onHang)
    for (let beat = 0; beat < 100; beat++) {
      vi.advanceTimersByTime(1000)
      heartbeat.beat(busy)
    }
    vi.advanceTimersByTime(seconds * 1000 - 250)
    expect(onHang).not.toHaveBeenCalled()
    vi.advanceTimersByTime(60_000)
    expect(onHang.mock.calls).toEqual([[seconds]])
  })

  it('watches several threads with one timer, which ends with the last of them', () => {
    const [heartbeats, hung] = [[0, 1, 2].map(() => new Heartbeat()), []]
    const stops = heartbeats.map((heartbeat, index) => watchHeartbeat(heartbeat, () => hung.push(index)))
    for (const heartbeat of heartbeats) heartbeat.beat()
    expect(vi.getTimerCount()).toBe(1)
    stops[0]()
    stops[0]()
    for (let beat = 0; beat < 10; beat++) {
      vi.advanceTimersByTime(1000)
      heartbeats[2].beat()
    }
    expect(hung).toEqual([1])
    stops[2]()
    expect(vi.getTimerCount()).toBe(0)
  })
})

it('reports every refusal, but a recurring fault only now and then', () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
  const texts: string[] = []
  let now = 0
  const faults = new Faults(
    ({ text }) => texts.push(text),
    () => now,
  )
  for (; now < 15; now++) faults.report(new TypeError('x is undefined'))
  faults.report(new UserError('The slot is empty.'))
  faults.report(new UserError('The slot is empty.'))
  const fault = expect.stringContaining('x is undefined')
  expect(texts).toEqual([fault, fault, 'The slot is empty.', 'The slot is empty.'])
  logged.mockRestore()
})

it('reads which ALSA ports are connected', () => {
  const connections = new AlsaConnections(`Client  20 : "Box" [Kernel]
  Port   0 : "Box MIDI 1" (RWeX)
    Connecting To: 129:0[r:0]
  Port   1 : "Box MIDI 2" (RWeX)
    Connected From: 130:0[r:0]
`)
  const has = (direction: 'input' | 'output', address: string) =>
    connections.has(direction, { name: 'Box', systemName: `Box:Box MIDI ${address}`, twin: 0 })
  expect([has('input', '20:0'), has('output', '20:0')]).toEqual([true, false])
  expect([has('input', '20:1'), has('output', '20:1')]).toEqual([false, true])
})
