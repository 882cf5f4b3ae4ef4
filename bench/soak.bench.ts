// A long show in the real app: the demo, with its scenes and instruments changing, beside loops to a port, a script and
// a hand on a knob. Memory must stay flat, the sound must never drop out, and no note may stick.
// Needs: rig, pulseaudio, pulseaudio-utils
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { firstLight } from '../scripts/demo/first-light'
import { writeSet } from '../src/core/formats/native/set-file'
import type { Command } from '../src/core/model/contract/commands'
import type { KnobSet } from '../src/core/model/set/set'
import { presetsOf } from '../src/core/model/sound/presets'
import type { Sound } from '../src/core/model/sound/sound'
import { launchApp, type RunningApp } from '../tests/support/app'
import { leftHeld, loopingSet, noteOns, toPort } from '../tests/support/live-sets'
import { startMidiPeer } from '../tests/support/midi-peer'
import { startSoundServer } from '../tests/support/sound-server'
import { resizeWindow } from '../tests/support/window'

const MINUTES = Number(process.argv[2] ?? 60)
const STEP_SECONDS = 10
/** The song, and then some scenes by hand. */
const [SONG_STEPS, ROUND_STEPS] = [11, 18]
/** Between the middle third of the run and the last. The first is for warming up and filling the capture buffer. */
const MOST_GROWTH = 1.05
/** A device that is given nothing plays exact zeros, which music with reverb never does for this long. */
const GAP_FRAMES = 64
const PORT_SLOTS = [10, 11, 12, 13, 14, 15, 16]
const [PIANO_SLOT, ARPEGGIO_SLOT, STRINGS_SLOT] = [2, 5, 6]

const SCRIPT = `
loopevent('line', { instrument: 'bass', degrees: [0, 2, 4, -3], rhythm: [0.5, 0.25, 0.25] })
clock.run(async () => {
  for (let bar = 0; ; bar++) {
    linslide('bass.cutoff', 3, random(150, 4000))
    midi.note(90 + (bar % 12), 80, 0.3)
    print('bar', bar)
    await clock.sync(4)
  }
})`

/** Their lengths never line up. */
function portSlot(number: number): KnobSet['slots'][number] {
  const seconds = 1.5 + number * 0.137
  const messages = Array.from({ length: 40 }, (_, step) => {
    const pitch = 40 + number + Math.floor(step / 10) * 3
    const key = step % 10 === 0 ? [0x90, pitch, 90] : step % 10 === 6 ? [0x80, pitch, 0] : undefined
    return { time: (step * seconds) / 40, bytes: key ?? [0xb0, 70 + (number % 8), step * 3] }
  })
  return loopingSet(messages, seconds, toPort('')).slots[0]!
}

/** The demo's empty slots play to the port, and each scene stops another of them. */
function show(port: string): KnobSet {
  const set = firstLight()
  const slots = set.slots.map((slot, index) => (PORT_SLOTS.includes(index + 1) ? portSlot(index + 1) : slot))
  const scenes = set.scenes.map((scene, index) => {
    const added = PORT_SLOTS.toSpliced(index, 1)
    return { ...scene, slots: [...scene.slots, ...added], clips: [...scene.clips!, ...added.map(() => 1)] }
  })
  return { ...set, slots, scenes, script: SCRIPT, midi: { ...set.midi, mainOutput: port } }
}

/** One slot goes through every program of the bank, one through its pianos, and one through the synthesisers. */
function commandsAt(step: number, sceneCount: number): Command[] {
  const program = (number: number): Sound => ({ type: 'soundFont', bank: 0, program: number })
  const type = (['bass', 'keys', 'pad'] as const)[step % 3]!
  const { name, values } = presetsOf(type)[step % presetsOf(type).length]!
  const inRound = step % ROUND_STEPS
  return [
    ...(inRound === 0 ? [{ type: 'song.play', bar: 1 } as const] : []),
    ...(inRound >= SONG_STEPS
      ? [{ type: 'scene.launch', scene: 1 + (step % (sceneCount - 1)) } as const]
      : []),
    { type: 'instrument.choose', slot: STRINGS_SLOT, sound: program(step % 128) },
    { type: 'instrument.choose', slot: PIANO_SLOT, sound: program(step % 8) },
    { type: 'instrument.choose', slot: ARPEGGIO_SLOT, sound: { type, name, values } },
  ]
}

const send = ({ page }: RunningApp, command: Command) =>
  page.evaluate(`window.knobloop.command(${JSON.stringify(command)})`)

async function megabytes({ app }: RunningApp): Promise<number> {
  const processes = await app.evaluate(({ app }) => app.getAppMetrics())
  return processes.reduce((sum, { memory }) => sum + memory.workingSetSize / 1024, 0)
}

async function dropoutsShown({ page }: RunningApp): Promise<number> {
  const status = await page.getByTitle(/^Audio output/).innerText()
  if (!status.includes('kHz')) throw new Error(`The sound is not running: ${status}`)
  return Number(/(\d+) dropout/.exec(status)?.[1] ?? 0)
}

/**
 * On macOS and Windows the thread that feeds the device runs in real time, for any user. Chromium's for PulseAudio does
 * not, nor does the server's, and beside software drawing they can wait for three buffers. Only root may change that.
 */
async function feedDeviceInRealTime({ app }: RunningApp, serverPid: number): Promise<void> {
  const processes = await app.evaluate(({ app }) => app.getAppMetrics())
  const service = processes.find(({ serviceName }) => serviceName === 'audio.mojom.AudioService')!
  for (const pid of [service.pid, serverPid])
    execFileSync('chrt', ['--all-tasks', '--rr', '--pid', '5', `${pid}`])
}

function gapsIn(samples: Float32Array): number {
  let [gaps, zeros] = [0, 0]
  for (const sample of samples) {
    zeros = sample === 0 ? zeros + 1 : 0
    if (zeros === GAP_FRAMES) gaps++
  }
  return gaps
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1]!

const folder = mkdtempSync(join(tmpdir(), 'knobloop-soak-'))
const peer = await startMidiPeer('Synth')
const server = await startSoundServer()
server.plugIn('Speakers')
const set = show('Knobloop Out')
writeFileSync(join(folder, 'show.knobloop'), [...writeSet(set)].join(''))
const running = await launchApp({ args: [join(folder, 'show.knobloop')], env: server.env })
try {
  await resizeWindow(running, 1280, 720)
  await running.page
    .getByTitle(/^Audio output/)
    .filter({ hasText: 'kHz' })
    .waitFor()
  if (process.getuid?.() === 0) await feedDeviceInRealTime(running, server.pid)
  await peer.listenTo('Knobloop Out')
  await peer.sendTo('Knobloop In')
  // The sound server takes a few seconds to settle.
  await sleep(STEP_SECONDS * 1000)
  const dropoutsBefore = await dropoutsShown(running)
  const turn = Array.from({ length: 100 }, (_, step) => ({ time: step * 0.02, bytes: [0xb0, 70, step] }))
  const memory: number[] = []
  let [gaps, dropouts] = [0, 0]
  for (let step = 0; step < (MINUTES * 60) / STEP_SECONDS; step++) {
    const change = async () => {
      for (const command of commandsAt(step, set.scenes.length)) await send(running, command)
    }
    const heard = step > 0 ? server.listen('Speakers', STEP_SECONDS) : sleep(STEP_SECONDS * 1000, null)
    const [sound] = await Promise.all([heard, sleep(500).then(change), peer.play(turn)])
    const [newGaps, total] = [sound ? gapsIn(sound) : 0, (await dropoutsShown(running)) - dropoutsBefore]
    memory.push(await megabytes(running))
    if (newGaps > 0 || total > dropouts || step % 30 === 0)
      console.log(
        `${step * STEP_SECONDS} s: ${Math.round(memory[step]!)} MB, ${total} dropouts, ${gaps + newGaps} gaps`,
      )
    gaps += newGaps
    dropouts = total
  }
  await send(running, { type: 'transport.stop' })
  await send(running, { type: 'script.stop' })
  await sleep(3000)

  const third = Math.floor(memory.length / 3)
  const [first, middle, last] = [0, 1, 2].map((part) =>
    median(memory.slice(part * third, (part + 1) * third)),
  ) as [number, number, number]
  const notes = noteOns(peer.received).length
  const releases = peer.received.filter(
    ({ bytes }) => bytes[0]! >> 4 === 8 || (bytes[0]! >> 4 === 9 && bytes[2] === 0),
  ).length
  const stuck = leftHeld(peer.received)
  console.log(
    `Memory of all processes, median of each third of ${MINUTES} minutes: ${[first, middle, last].map(Math.round).join(', ')} MB`,
  )
  console.log(`Last third against the middle: ${(last / middle).toFixed(3)} (at most ${MOST_GROWTH})`)
  console.log(`${dropouts} dropouts by the app's count, and ${gaps} gaps in what the device played`)
  console.log(`${peer.received.length} messages: ${notes} notes, ${releases} releases, ${stuck.length} stuck`)
  const isSound = dropouts === 0 && gaps === 0 && stuck.length === 0 && notes === releases
  // Six slots play about 70 notes a minute each.
  if (last / middle > MOST_GROWTH || !isSound || notes < MINUTES * 300) process.exitCode = 1
} finally {
  await running.close()
  await Promise.all([peer.close(), server.stop()])
  rmSync(folder, { recursive: true, force: true })
}
