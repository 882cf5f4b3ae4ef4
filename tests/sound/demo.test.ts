import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { firstLight } from '../../scripts/demo/first-light'
import { nightDrive } from '../../scripts/demo/night-drive'
import { Simulation } from '../../src/core/engine/export/simulate'
import { writeSet } from '../../src/core/formats/native/set-file'
import { readDocument } from '../../src/core/formats/open'
import { asPlayableSet } from '../../src/core/formats/playable'
import { BUILT_IN_IDS, BUILT_IN_ONLY } from '../../src/core/model/sound/instruments'
import { METERS } from '../../src/core/model/sound/meters'
import { parametersOf } from '../../src/core/model/sound/parameters'
import { decibels, peak, rms } from '../support/audio-analysis'
import { render } from './render'

const set = nightDrive()

async function play(scene: number) {
  const simulation = await Simulation.create(set, { kind: 'scene', scene })
  // A little past the loop's end, where the tails of the last bar meet the first.
  const seconds = 34 * (60 / set.tempo)
  const events = simulation.until(seconds)
  const initial = Object.fromEntries(
    BUILT_IN_IDS.flatMap((id) => parametersOf(id, BUILT_IN_ONLY)).map((one) => [one.name, one.initial]),
  )
  const values = { ...initial, ...simulation.soundState.values }
  simulation.dispose()
  return render(events, seconds, { values, bpm: set.tempo })
}

test.each([
  ['demo', nightDrive],
  ['first-light', firstLight],
])('resources/%s.knobloop holds the set that scripts/demo makes', (name, make) => {
  const path = `resources/${name}.knobloop`
  const opened = asPlayableSet(readDocument(readFileSync(path), path))
  expect([...writeSet(opened)].join('')).toBe([...writeSet(make())].join(''))
})

test('the piece lasts two minutes, in which every instrument plays and the tempo rises and falls', async () => {
  const piece = firstLight()
  const simulation = await Simulation.create(piece, { kind: 'song' })
  const events = simulation.until(130)
  simulation.dispose()
  const notes = events.filter((event) => event.type === 'midi')
  const tempos = events.flatMap((event) => (event.type === 'tempo' ? event.bpm : []))
  expect(notes.at(-1).time).toBeCloseTo(123, -1)
  expect(new Set(notes.map(({ to }) => to.instrument)).size).toBe(
    BUILT_IN_IDS.length + piece.instruments.length,
  )
  expect([piece.tempo, Math.max(...tempos), tempos.at(-1)]).toEqual([108, 120, 88])

  const heard = (channel: string, from: number, to: number) =>
    events.flatMap((event) =>
      event.channel === channel && event.beat >= from && event.beat < to ? event.value : [],
    )
  // The kick ducks the pad once the drums are in, and no two sweeps of the arpeggio are alike.
  expect([0, 32].map((beat) => heard('pad.level', beat, beat + 32).some((level) => level < -12))).toEqual([
    false,
    true,
  ])
  expect(new Set([88, 96, 104].map((beat) => Math.max(...heard('arp.cutoff', beat, beat + 8)))).size).toBe(3)
})

test.each([1, 2, 3])(
  'scene %i peaks below −1 dBFS with the limiter idle, and is not faint',
  async (scene) => {
    const { left, right, synth } = await play(scene)
    expect(decibels(Math.max(peak(left), peak(right)))).toBeLessThan(-1)
    expect(synth.meters[METERS.indexOf('limiting')]).toBe(0)
    expect(decibels(rms(left))).toBeGreaterThan(-24)
  },
)

test('as it opens, every instrument plays notes and has a knob turning', async () => {
  const simulation = await Simulation.create(set, { kind: 'set' })
  const events = simulation.until(8)
  simulation.dispose()
  for (const name of BUILT_IN_IDS) {
    const turns = events.filter((event) => event.type === 'value' && event.channel.startsWith(name))
    const notes = events.filter((event) => event.type === 'midi' && JSON.stringify(event.to).includes(name))
    expect(turns.length).toBeGreaterThan(20)
    expect(notes.length).toBeGreaterThan(10)
  }
})
