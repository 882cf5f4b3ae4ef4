// A long show in the real app: 16 slots, a script and a hand on a knob. Memory must stay flat, and no note may stick.
// Needs: rig
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { writeSet } from '../src/core/formats/native/set-file'
import { emptySet, type KnobSet } from '../src/core/model/set/set'
import { BUILT_IN_IDS } from '../src/core/model/sound/instruments'
import { launchApp, type RunningApp } from '../tests/support/app'
import { leftHeld, loopingSet, noteOns, toPort } from '../tests/support/live-sets'
import { startMidiPeer } from '../tests/support/midi-peer'
import { button, slotRow } from '../tests/support/window'

const MINUTES = Number(process.argv[2] ?? 30)
const SAMPLE_SECONDS = 10
/** Between the middle third of the run and the last. The first is for warming up and filling the capture buffer. */
const MOST_GROWTH = 1.05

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

/** Twelve slots go to the port and four to the instruments, with lengths that never line up. */
function show(port: string): KnobSet {
  const slots = Array.from({ length: 16 }, (_, index) => {
    const seconds = 1.5 + index * 0.137
    const messages = Array.from({ length: 40 }, (_, step) => {
      const pitch = 40 + index + Math.floor(step / 10) * 3
      const key = step % 10 === 0 ? [0x90, pitch, 90] : step % 10 === 6 ? [0x80, pitch, 0] : undefined
      return { time: (step * seconds) / 40, bytes: key ?? [0xb0, 70 + (index % 8), step * 3] }
    })
    const instrument = BUILT_IN_IDS[index]
    return loopingSet(messages, seconds, instrument ? { kind: 'instrument', instrument } : toPort(''))
      .slots[0]!
  })
  const set = emptySet()
  return { ...set, slots, script: SCRIPT, midi: { ...set.midi, mainOutput: port } }
}

async function megabytes({ app }: RunningApp): Promise<number> {
  const processes = await app.evaluate(({ app }) => app.getAppMetrics())
  return processes.reduce((sum, { memory }) => sum + memory.workingSetSize / 1024, 0)
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1]!

const folder = mkdtempSync(join(tmpdir(), 'knobloop-soak-'))
const peer = await startMidiPeer('Synth')
writeFileSync(join(folder, 'show.knobloop'), [...writeSet(show('Knobloop Out'))].join(''))
const running = await launchApp({ args: [join(folder, 'show.knobloop')] })
try {
  await slotRow(running.page, 16).waitFor()
  await peer.listenTo('Knobloop Out')
  await peer.sendTo('Knobloop In')
  await button(running.page, 'Play').click()
  const samples: number[] = []
  const turn = Array.from({ length: 100 }, (_, step) => ({ time: step * 0.02, bytes: [0xb0, 70, step] }))
  while (samples.length < (MINUTES * 60) / SAMPLE_SECONDS) {
    await Promise.all([peer.play(turn), sleep(SAMPLE_SECONDS * 1000)])
    samples.push(await megabytes(running))
  }
  await running.page.evaluate('window.knobloop.command({ type: "transport.stop" })')
  await running.page.evaluate('window.knobloop.command({ type: "script.stop" })')
  await sleep(3000)

  const third = Math.floor(samples.length / 3)
  const [first, middle, last] = [0, 1, 2].map((part) =>
    median(samples.slice(part * third, (part + 1) * third)),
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
  console.log(`${peer.received.length} messages: ${notes} notes, ${releases} releases, ${stuck.length} stuck`)
  if (last / middle > MOST_GROWTH || stuck.length > 0 || notes !== releases || notes < MINUTES * 600)
    process.exitCode = 1
} finally {
  await running.close()
  await peer.close()
  rmSync(folder, { recursive: true, force: true })
}
