// Runs: foreground
import { expect, test } from '@playwright/test'
import { fork } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readdirSync } from 'node:fs'
import { BroadcastChannel } from 'node:worker_threads'
import { emptySet, type KnobSet } from '../../src/core/model/set/set'
import { PortScanner } from '../../src/main/live/ports/system'
import { longTake, setWith } from '../desktop/sets'
import { startLiveEngine, type LiveEngine } from '../support/live-engine'
import { leftHeld, LONG_CHORD, loopingSet, noteOns, pulse, toPort } from '../support/live-sets'
import { startMidiPeer, type MidiPeer } from '../support/midi-peer'

test.skip(process.platform === 'win32', 'Windows has no virtual MIDI ports')

const FAULTY_THREADS = new URL('../support/faulty-threads/', import.meta.url)

/** Less than any of the stand-ins' delays. */
const HELD_UP_SECONDS = 0.9

function longestGap(received: MidiPeer['received']) {
  const times = noteOns(received).map(({ time }) => time)
  expect(times.length).toBeGreaterThan(10)
  return Math.max(...times.slice(1).map((time, index) => time - times[index]!))
}

let peer: MidiPeer
let engine: LiveEngine | undefined

test.beforeEach(async () => (peer = await startMidiPeer()))
test.afterEach(() => Promise.all([engine?.thread.close(), peer.close()]))

async function start(set: KnobSet) {
  const started = await startLiveEngine(set, FAULTY_THREADS)
  engine = started
  await expect.poll(() => started.hasPort(peer.name)).toBe(true)
  return started
}

function cause(fault: string) {
  const channel = new BroadcastChannel('fault')
  channel.postMessage(fault)
  channel.close()
}

for (const [fault, port, reason] of [
  ['hang', 'Knobloop Out', /did not respond/],
  ['crash', 'Knobloop Out', /a test crashed it/],
  ['vanish', 'Knob box', /code 3/],
] as const) {
  test(`notes on "${port}" are released when the thread has a ${fault}`, async () => {
    const { command, failures } = await start(loopingSet(LONG_CHORD, 60, toPort(port)))
    if (port !== peer.name) await peer.listenTo(port)
    command({ type: 'transport.play' })
    await expect.poll(() => leftHeld(peer.received)).toEqual(['note 60', 'pedal 64'])
    cause(fault)
    await expect.poll(() => failures).toEqual([expect.stringMatching(reason)])
    await expect.poll(() => leftHeld(peer.received)).toEqual([])
  })
}

test('long work on a large set is taken neither for a hang nor for sleep', async () => {
  const { command, failures, notices, flush } = await start(setWith([longTake(250_000)]))
  command({ type: 'slot.update', settings: { destination: toPort(peer.name) } })
  await flush()
  await peer.send([0x90, 60, 100])
  await expect.poll(() => leftHeld(peer.received)).toEqual(['note 60'])
  const channel = new BroadcastChannel('fault')
  channel.postMessage('toil')
  await once(channel, 'message').finally(() => channel.close())
  await flush()
  expect([failures, notices, leftHeld(peer.received)]).toEqual([[], [], ['note 60']])
})

/** The stand-in entries in faulty-threads go wrong when one of these passes through the addon. */
const TRIGGERS = {
  dies: [0xb5, 102, 1],
  hangs: [0xb5, 102, 2],
  throws: [0xb5, 102, 3],
  hangsForGood: [0xb5, 102, 4],
}

for (const fault of ['dies', 'hangs'] as const) {
  test(`when the sender ${fault} in the addon, its notes are released and the loop plays on`, async () => {
    const set = loopingSet(pulse(0.1), 0.1, toPort(peer.name))
    const { command, notices, failures } = await start(set)
    const channel = new BroadcastChannel('sender')
    const ended = once(channel, 'message').finally(() => channel.close())
    command({ type: 'transport.play' })
    await peer.send([0x90, 60, 100])
    await expect.poll(() => leftHeld(peer.received)).toContain('note 60')
    command({
      type: 'hand.control',
      target: { kind: 'cc', midiChannel: 6, number: 102 },
      value: TRIGGERS[fault][2],
    })
    await expect
      .poll(() => notices.map(({ text }) => text))
      .toEqual([expect.stringMatching(/output "Knob box" failed/)])
    await expect.poll(() => leftHeld(peer.received)).not.toContain('note 60')
    // A driver that hangs fails in the end, which must end nothing but the sender that was given up.
    await ended
    peer.received.length = 0
    await expect.poll(() => noteOns(peer.received).length).toBeGreaterThan(2)
    expect(failures).toEqual([])
  })
}

for (const side of ['input', 'output']) {
  test(`the process still ends while the driver of an ${side} hangs`, async () => {
    const entry = new URL('../support/faulty-threads/quit-while-hung.ts', import.meta.url)
    const child = fork(entry, [peer.name], {
      execArgv: ['--import', 'tsx'],
      timeout: 30_000,
      killSignal: 'SIGKILL',
    })
    const exited = once(child, 'exit')
    await once(child, 'message')
    if (side === 'input') await peer.send(TRIGGERS.hangsForGood)
    else child.send('hang')
    expect(await exited).toEqual([7, null])
  })
}

test('while one output hangs, the others play on, and its own notes end afterwards', async () => {
  const synth = await startMidiPeer('Synth')
  try {
    const set = loopingSet(pulse(0.1), 0.1, toPort('Synth'))
    const { command, notices, hasPort, flush } = await start(set)
    await expect.poll(() => hasPort('Synth')).toBe(true)
    command({ type: 'slot.select', slot: 2 })
    command({ type: 'slot.update', settings: { destination: toPort(peer.name) } })
    command({ type: 'transport.play' })
    await flush()
    await peer.send([0x90, 60, 100])
    await expect.poll(() => leftHeld(peer.received)).toEqual(['note 60'])
    command({ type: 'hand.control', target: { kind: 'cc', midiChannel: 6, number: 102 }, value: 2 })
    await expect.poll(() => notices[0]?.text).toMatch(/output "Knob box" failed/)
    await expect.poll(() => leftHeld(peer.received)).toEqual([])
    expect(longestGap(synth.received)).toBeLessThan(HELD_UP_SECONDS)
  } finally {
    await synth.close()
  }
})

test('slow scans and a port that is slow to open hold up no other, in or out', async () => {
  const { command, notices, hasPort, flush } = await start(emptySet())
  command({ type: 'slot.update', settings: { destination: toPort(peer.name) } })
  command({ type: 'slot.update', slot: 2, settings: { destination: toPort('Slow') } })
  await flush()
  const slow = await startMidiPeer('Slow')
  try {
    while (!hasPort('Slow')) await peer.play([...pulse(0.1), { time: 0.1, bytes: [0xfe] }])
    expect(longestGap(peer.received)).toBeLessThan(HELD_UP_SECONDS)
    expect(notices).toEqual([])
  } finally {
    await slow.close()
  }
})

test('input goes on after an exception on its thread, and comes back after that thread’s death', async () => {
  const { command, notices, failures, live } = await start(emptySet())
  command({ type: 'slot.update', settings: { destination: toPort(peer.name) } })
  await engine!.flush()
  await peer.send(TRIGGERS.throws, [0x90, 60, 100])
  await expect.poll(() => leftHeld(peer.received)).toEqual(['note 60'])
  expect(notices).toEqual([])
  await peer.send(TRIGGERS.dies)
  await expect.poll(() => leftHeld(peer.received)).toEqual([])
  await expect
    .poll(() => notices.map(({ text }) => text))
    .toEqual([expect.stringMatching(/input "Knob box" failed/)])
  await expect.poll(() => live.midi!.ports.inputs).toContain(peer.name)
  await peer.send([0x90, 62, 100])
  await expect.poll(() => leftHeld(peer.received)).toEqual(['note 62'])
  expect(failures).toEqual([])
})

test('SysEx passes thru whole', async () => {
  const set = loopingSet(pulse(60), 60, toPort(peer.name))
  await start({ ...set, midi: { ...set.midi, sysExInputs: [peer.name] } })
  const message = [0xf0, ...Array.from({ length: 300 }, (_, n) => n % 128), 0xf7]
  await peer.send(message)
  await expect.poll(() => peer.received.map(({ bytes }) => bytes)).toEqual([message])
})

test('a refused command and a fault become notices, and the loop plays on', async () => {
  const { command, notices, failures } = await start(loopingSet(pulse(0.1), 0.1, toPort(peer.name)))
  command({ type: 'transport.play' })
  command({ type: 'scene.launch', scene: 9 })
  await expect.poll(() => notices).toEqual([{ level: 'warning', text: expect.stringMatching(/scene/i) }])
  cause('glitch')
  await expect.poll(() => notices[1]?.text).toContain('a test tripped it')
  peer.received.length = 0
  await expect.poll(() => noteOns(peer.received).length).toBeGreaterThan(2)
  expect(failures).toEqual([])
})

test('unplugging releases a held note, and the controller works again when it returns', async () => {
  const synth = await startMidiPeer('Synth')
  try {
    const { command, hasPort, live } = await start(emptySet())
    await expect.poll(() => hasPort('Synth')).toBe(true)
    expect(live.midi!.ports.inputs).toContain('Knobloop In')
    expect(live.midi!.ports.inputs.join()).not.toMatch(/Knobloop Out|RtMidi/)
    expect(live.midi!.ports.outputs.join()).not.toMatch(/Knobloop In|RtMidi/)
    command({ type: 'slot.update', settings: { destination: toPort('Synth') } })
    await engine!.flush()
    await peer.send([0x90, 60, 100])
    await expect.poll(() => leftHeld(synth.received)).toEqual(['note 60'])
    await peer.unplug()
    await expect.poll(() => leftHeld(synth.received)).toEqual([])
    await expect.poll(() => hasPort(peer.name)).toBe(false)
    await peer.plug()
    await expect.poll(() => hasPort(peer.name)).toBe(true)
    await peer.send([0x90, 62, 100])
    await expect.poll(() => leftHeld(synth.received)).toEqual(['note 62'])
  } finally {
    await synth.close()
  }
})

test('"Knobloop In" is heard, and a new worklet is told what is held', async () => {
  const { packets, thread } = await start(emptySet())
  const events = () => packets.flatMap((packet) => packet.events)
  const note = expect.objectContaining({ type: 'midi', bytes: [0x90, 64, 90] })
  await peer.sendTo('Knobloop In')
  await peer.send([0x90, 64, 90])
  await expect.poll(events).toContainEqual(note)
  packets.length = 0
  thread.post({ type: 'resetAudio' })
  await expect.poll(events).toEqual([expect.objectContaining({ type: 'reset' }), note])
  await expect.poll(() => packets.filter((packet) => packet.events.length === 0).length).toBeGreaterThan(1)
})

test('200 scans hold no more handles than one', () => {
  test.skip(!existsSync('/proc/self/fd'), 'Handles are counted in /proc')
  const handles = () => readdirSync('/proc/self/fd').length + readdirSync('/proc/self/task').length
  const scanner = new PortScanner()
  const first = scanner.scan()
  const before = handles()
  const scans = Array.from({ length: 200 }, () => scanner.scan())
  const after = handles()
  scanner.close()
  expect(first.inputs.map(({ name }) => name)).toContain(peer.name)
  expect(scans.at(-1)).toEqual(first)
  expect(after).toBeLessThanOrEqual(before)
})
