// Needs: rig
// How late a loop's notes are sent while a Launchpad's whole grid changes ten times a second, and while it rests.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { monotonicNow } from '../src/main/system/monotonic'
import { BUILT_IN, MODELS } from '../tests/midi/grid-controllers'
import { startLiveEngine, until } from '../tests/support/live-engine'
import { loopingSet, toPort } from '../tests/support/live-sets'
import { startMidiPeer } from '../tests/support/midi-peer'
import { readTimingLog } from '../tests/support/timing-log'

const ROUNDS = 10
const SECONDS = 2
/** No light is on this channel. */
const [NOTE_ON, NOTE_OFF] = [0x94, 0x84]
const MAX_EXTRA_MS = 0.5

const folder = mkdtempSync(join(tmpdir(), 'knobloop-lights-'))
const log = (process.env.KNOBLOOP_TIMING_LOG = join(folder, 'log.csv'))
const { port, buttons } = MODELS['Launchpad X']
const [launchpad, synth] = [await startMidiPeer(port), await startMidiPeer('Synth')]
const note = [
  { time: 0, bytes: [NOTE_ON, 60, 100] },
  { time: 0.05, bytes: [NOTE_OFF, 60, 0] },
]
const set = loopingSet(note, 0.101, toPort(synth.name))
const slots = set.slots.map((_, index) => ({ ...set.slots[0]!, transpose: index, speed: 1 + index / 17 }))
const engine = await startLiveEngine({ ...set, slots, midi: { ...set.midi, autoAssign: true } })
engine.command({ type: 'midi.profiles', profiles: BUILT_IN })
await until('the ports', () => engine.hasPort(port) && engine.hasPort(synth.name))
engine.command({ type: 'transport.play' })
await sleep(2000)

const shifting = Array.from({ length: 10 * SECONDS }, (_, step) => ({
  time: (step + 1) / 10,
  bytes: [...buttons.shift!, step % 2 ? 0 : 127],
}))
const spans = { resting: [] as number[][], changing: [] as number[][] }
for (let round = 0; round < ROUNDS; round++) {
  for (const name of ['changing', 'resting'] as const) {
    const start = monotonicNow()
    await (name === 'changing' ? launchpad.play(shifting) : sleep(1000 * SECONDS))
    spans[name].push([start + 0.1, monotonicNow()])
  }
}
await Promise.all([engine.thread.close(), launchpad.close(), synth.close()])
const messages = readTimingLog(log)
rmSync(folder, { recursive: true })

const [resting, changing] = Object.entries(spans).map(([name, times]) => {
  const during = messages.filter(({ due }) => times.some(([start, end]) => due >= start! && due < end!))
  const notes = during.filter(({ status }) => status === NOTE_ON || status === NOTE_OFF)
  const late = notes.map(({ due, sent }) => 1000 * (sent - due)).sort((a, b) => a - b)
  const [p50, p95, p99] = [0.5, 0.95, 0.99].map((share) => late[Math.floor(share * late.length)]!)
  const figures = `p50 ${p50!.toFixed(2)}, p95 ${p95!.toFixed(2)}, p99 ${p99!.toFixed(2)} ms late`
  console.log(
    `${name}: ${notes.length} note messages beside ${during.length - notes.length} lights: ${figures}`,
  )
  return p95!
})
console.log(`The lights add ${(changing! - resting!).toFixed(2)} ms at p95 (target: under ${MAX_EXTRA_MS})`)
process.exitCode = changing! - resting! < MAX_EXTRA_MS ? 0 : 1
