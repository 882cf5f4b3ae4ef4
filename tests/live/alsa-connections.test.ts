import { expect, it } from 'vitest'
import { AlsaConnections } from '../../src/main/live/ports/alsa-connections'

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
