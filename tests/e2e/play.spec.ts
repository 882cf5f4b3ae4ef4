// Runs: foreground
import { expect, test } from '@playwright/test'
import { spawn, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { writeSet } from '../../src/core/formats/native/set-file'
import type { KnobSet } from '../../src/core/model/set/set'
import { ROOT } from '../support/app'
import { leftHeld, LONG_CHORD, loopingSet, noteOns, pulse, toPort } from '../support/live-sets'
import { startMidiPeer, type MidiPeer } from '../support/midi-peer'

test.skip(process.platform === 'win32', 'Windows has no virtual MIDI ports')

let peer: MidiPeer
const children: ChildProcess[] = []

test.beforeEach(async () => (peer = await startMidiPeer()))
test.afterEach(async () => {
  for (const child of children.splice(0)) child.kill('SIGKILL')
  await peer.close()
})

function knobloop(...args: string[]) {
  const child = spawn(process.execPath, [join(ROOT, 'out/main/cli.js'), ...args])
  children.push(child)
  const output = { stdout: '', stderr: '' }
  child.stdout.on('data', (text) => (output.stdout += text))
  child.stderr.on('data', (text) => (output.stderr += text))
  const ended = once(child, 'close').then(([code, signal]) => ({
    code: code ?? `${signal}: ${output.stderr}`,
    ...output,
  }))
  const ready = () => expect.poll(() => output.stderr).toContain('Ctrl-C stops')
  const interrupt = () => (child.kill('SIGINT'), ended)
  return { child, output, ended, ready, interrupt }
}

function fileOf(name: string, content: string | KnobSet) {
  const path = test.info().outputPath(name)
  writeFileSync(path, typeof content === 'string' ? content : [...writeSet(content)].join(''))
  return path
}

const received = () => peer.received.map(({ bytes }) => bytes)
const jsonLines = (text: string) => text.split('\n').flatMap((line) => (line ? [JSON.parse(line)] : []))

test('ports lists the devices, and a wrong or vague name is refused with the choices', async () => {
  const twin = await startMidiPeer('Knob pedal')
  const [list, wrong, vague] = await Promise.all([
    knobloop('ports').ended,
    knobloop('play', '--out', 'moog').ended,
    knobloop('monitor', '--in', 'knob').ended,
  ])
  await twin.close()
  expect(list).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/Inputs[^]*Knob box[^]*Outputs[^]*Knob box/),
  })
  expect(wrong).toMatchObject({ code: 1, stderr: expect.stringMatching(/"moog".*"Knob box"/) })
  expect(vague).toMatchObject({ code: 1, stderr: expect.stringMatching(/several.*"Knob box", "Knob pedal"/) })
})

test('monitor prints a take that events can play in', async () => {
  const sent = [[0x90, 60, 100], [0xf8], [0xf0, 1, 2, 0xf7], [0xb0, 74, 20], [0x80, 60, 0]]
  const monitor = knobloop('monitor', '--in', 'box')
  await monitor.ready()
  await peer.play(sent.map((bytes, index) => ({ time: index * 0.05, bytes })))
  await expect.poll(() => jsonLines(monitor.output.stdout).map(({ bytes }) => bytes)).toEqual(sent)
  const { code, stdout } = await monitor.interrupt()
  expect(code).toBe(0)
  const take = fileOf('take.jsonl', stdout)
  const events = await knobloop(
    'events',
    fileOf('empty.js', '// nothing'),
    '--input',
    take,
    '--seconds',
    '60',
  ).ended
  expect(jsonLines(events.stdout).map(({ bytes }) => bytes)).toEqual([sent[0], sent[3], sent[4]])
})

test('play sends slots, script notes and clock to --out for exactly --seconds', async () => {
  const script = `clock.run(async () => { print('go'); for (;;) { schedule('keys', 0, 0.1, 0.5, 440); await clock.sync(1) } })`
  const set = { ...loopingSet(pulse(0.25), 0.25, { kind: 'instrument', instrument: 'bass' }), script }
  const file = fileOf('a.knobloop', set)
  const run = await knobloop('play', file, '--out', 'box', '--send-clock', '--seconds', '1').ended
  expect(run).toMatchObject({ code: 0, stdout: 'go\n' })
  await expect.poll(received).toContainEqual([0xfc])
  await expect.poll(() => leftHeld(peer.received)).toEqual([])
  expect(
    noteOns(peer.received)
      .map(({ bytes }) => bytes[1])
      .sort(),
  ).toEqual([48, 48, 48, 48, 69, 69])
  const clock = received()
    .filter(([status]) => status! >= 0xf8)
    .flat()
  expect(clock).toEqual([0xfa, ...Array(48).fill(0xf8), 0xfc])
})

test('play --song plays its parts, and ends with it', async () => {
  const scenes = [[1], []].map((slots) => ({ name: '', slots }))
  const song = [1, 2, 1].map((scene) => ({ scene, bars: 1 }))
  const set = { ...loopingSet(pulse(0.25), 0.25, toPort('Elsewhere')), tempo: 480, scenes, song }
  const run = await knobloop('play', fileOf('a.knobloop', set), '--out', 'box', '--song').ended
  expect(run.code).toBe(0)
  await expect.poll(() => leftHeld(peer.received)).toEqual([])
  // Two in each of the bars of half a second in which the slot plays.
  expect(noteOns(peer.received)).toHaveLength(4)
})

test('Ctrl-C releases every note and pedal', async () => {
  const run = knobloop(
    'play',
    fileOf('a.knobloop', loopingSet(LONG_CHORD, 60, toPort('Elsewhere'))),
    '--out',
    'box',
  )
  await expect.poll(() => leftHeld(peer.received)).toEqual(['note 60', 'pedal 64'])
  expect((await run.interrupt()).code).toBe(0)
  await expect.poll(() => leftHeld(peer.received)).toEqual([])
})

test('play --save with no file records the input', async () => {
  const sent = [
    [0x90, 60, 100],
    [0xb0, 74, 20],
    [0xb0, 74, 90],
    [0x80, 60, 0],
  ]
  const path = test.info().outputPath('take.knobloop')
  const run = knobloop('play', '--in', 'box', '--out', 'box', '--save', path)
  await run.ready()
  await peer.play(sent.map((bytes, index) => ({ time: index * 0.1, bytes })))
  await expect.poll(received).toEqual(sent)
  expect((await run.interrupt()).code).toBe(0)
  const { stdout } = await knobloop('events', path).ended
  expect(jsonLines(stdout).map(({ bytes }) => bytes)).toEqual(sent)
  expect(readFileSync(path, 'utf8')).not.toContain('Knob box')
})

test('play --clock midi waits for the external clock, and stops with it', async () => {
  const file = fileOf('a.knobloop', loopingSet(LONG_CHORD, 60, toPort('')))
  const run = knobloop('play', file, '--in', 'box', '--out', 'box', '--clock', 'midi')
  await run.ready()
  await sleep(200)
  expect(received()).toEqual([])
  const ticks = Array.from({ length: 12 }, (_, n) => ({ time: n / 48, bytes: [0xf8] }))
  await peer.play([{ time: 0, bytes: [0xfa] }, ...ticks])
  await expect.poll(() => leftHeld(peer.received)).toEqual(['note 60', 'pedal 64'])
  await peer.send([0xfc])
  await expect.poll(() => leftHeld(peer.received)).toEqual([])
  expect((await run.interrupt()).code).toBe(0)
})

test('a script that never ends is an error exit', async () => {
  const run = await knobloop('play', fileOf('stuck.js', 'for (;;) {}'), '--out', 'box').ended
  expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining('stuck.js') })
})

test('after a sleep there is no burst of missed notes, and a held key is let go', async () => {
  const file = fileOf('a.knobloop', loopingSet(pulse(0.1), 0.1, toPort('')))
  const run = knobloop('play', file, '--in', 'box', '--out', 'box')
  await run.ready()
  await peer.send([0x90, 72, 100])
  await expect.poll(() => leftHeld(peer.received)).toContain('note 72')
  run.child.kill('SIGSTOP')
  await sleep(4000)
  const before = noteOns(peer.received).length
  const woken = performance.now()
  run.child.kill('SIGCONT')
  await expect.poll(() => noteOns(peer.received).length - before).toBeGreaterThan(5)
  const { code, stderr } = await run.interrupt()
  // Catching up would add 40 passes.
  expect(noteOns(peer.received).length - before).toBeLessThan((performance.now() - woken) / 100 + 3)
  expect({ code, stderr }).toEqual({ code: 0, stderr: expect.stringContaining('slept') })
  const released = received().findIndex(([status, pitch]) => status === 0x80 && pitch === 72)
  expect(noteOns(peer.received.slice(released)).length).toBeGreaterThan(2)
  await expect.poll(() => leftHeld(peer.received)).toEqual([])
})
