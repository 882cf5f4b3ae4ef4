import { readFileSync } from 'node:fs'
import { onTestFinished } from 'vitest'
import { pitchOfFrequency } from '../../src/core/model/sound/tuning'
import { round, simulate } from '../support/engine'

export const readProjectFile = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8')

/** The real engine in simulated time, with a script that starts at time 0. The tempo is 60, so beats are seconds. */
export async function play(script, fields = {}) {
  const sim = await simulate({ tempo: 60, script, ...fields })
  onTestFinished(() => sim.engine.shutdown())
  sim.at(0, 'transport.play')
  /** Runs to `end`, and gives the script's events of one type from before it. */
  const before = (end, type) => {
    sim.until(end)
    return sim.events.filter(
      (event) => event.from === 'script' && event.type === type && event.time < end - 1e-9,
    )
  }
  const soon = () => sim.engine.clock.now + 1e-6
  return {
    ...sim,
    before,
    /** As [time, MIDI pitch]. */
    notes: (end) =>
      before(end, 'note').map((note) => [round(note.time), round(pitchOfFrequency(note.frequency))]),
    times: (end) => before(end, 'note').map((note) => round(note.time)),
    beats: (end) => before(end, 'note').map((note) => round(note.beat)),
    /** As [time, text]. */
    prints: (end = soon()) => before(end, 'print').map(({ time, text }) => [round(time), text]),
    texts: (end = soon()) => before(end, 'print').map(({ text }) => text),
    errors: (end = soon()) => before(end, 'error').map(({ text, line }) => ({ text, line })),
    rerun(time, source = sim.engine.set.script) {
      sim.at(time, { type: 'script.edit', source })
      sim.at(time, 'script.run')
    },
    block: (time, source, firstLine = 1) => sim.at(time, { type: 'script.runBlock', source, firstLine }),
    key: (time, number, pressed) => sim.at(time, { type: 'script.key', number, pressed }),
    turn: (time, number, delta) => sim.at(time, { type: 'script.encoder', number, delta }),
  }
}

/** Source text for a short note. */
export const note = (pitch, wait = 0) => `schedule('keys', ${wait}, 0.1, 0.5, cpsmidinn(${pitch}))`
