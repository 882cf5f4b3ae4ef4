import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { exportOptionsSchema } from '../../src/core/model/contract/export'
import { filesOfSet, soundsAhead } from '../../src/core/model/set/sounds-in-use'
import { exportAudio } from '../../src/main/export/export-audio'
import { openSet, setJson } from '../formats/support'
import { peak, readWav } from '../support/audio-analysis'
import { simulate } from '../support/engine'

const lane = (target: object, values: number[]) => ({
  kind: 'control',
  target: { midiChannel: 1, ...target },
  times: values.map((_, index) => index),
  values,
})
const withLanes = (...lanes: object[]) =>
  openSet(
    setJson({
      version: 3,
      instruments: [{ id: 'lead', type: 'soundFont', program: 73 }],
      slots: [
        {
          playing: true,
          destination: { kind: 'instrument', instrument: 'lead' },
          pattern: { unit: 'beats', length: 2, lanes },
        },
      ],
    }),
  )

test('the programs that a loop changes to are fetched ahead, after the instruments’ own', () => {
  const set = withLanes(lane({ kind: 'program' }, [4, 5]), lane({ kind: 'cc', number: 0 }, [8]))
  expect(soundsAhead(set).map(({ bank, program }) => `${bank}:${program}`)).toEqual(['0:73', '8:4', '8:5'])
})

test('an export plays a new program from its very first note', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'knobloop-programs-'))
  const options = exportOptionsSchema.parse({
    source: { kind: 'set' },
    length: null,
    sampleRate: 48000,
    bitDepth: 32,
    tail: 'cut',
    stems: false,
    normalise: false,
  })
  const notes = { kind: 'notes', times: [1], durations: [0.5], pitches: [72] }
  const render = async (set: ReturnType<typeof withLanes>) => {
    await exportAudio({ set, options, path: join(folder, 'out.wav') })
    return readFileSync(join(folder, 'out.wav'))
  }
  const changed = await render(withLanes(lane({ kind: 'program' }, [73, 12]), notes))
  const own = await render({
    ...withLanes(notes),
    instruments: [{ id: 'lead', type: 'soundFont', bank: 0, program: 12 }],
  })
  rmSync(folder, { recursive: true })
  expect(peak(readWav(own).channels[0])).toBeGreaterThan(0.01)
  expect(changed.equals(own)).toBe(true)
})

test('a located file takes its place in the instruments and the performances, as one step', async () => {
  const sampler = (file: string) => ({ type: 'sampler', zones: [{ file, low: 0, high: 127 }] })
  const sim = await simulate()
  sim.at(0, { type: 'instrument.choose', sound: sampler('first.wav') })
  sim.at(0, { type: 'performance.record', on: true })
  sim.at(0.1, { type: 'instrument.choose', sound: sampler('second.wav') })
  sim.engine.midiIn('In', [0x90, 60, 100], 0.2)
  sim.at(1, { type: 'performance.record', on: false })
  const files = () =>
    filesOfSet(sim.engine.set)
      .map(({ file }) => file)
      .sort()
  expect(files()).toEqual(['first.wav', 'second.wav'])
  sim.engine.bringIn({
    kind: 'files',
    files: new Map([
      ['first.wav', { file: 'a.wav' }],
      ['second.wav', { file: 'b.wav' }],
    ]),
  })
  expect(files()).toEqual(['a.wav', 'b.wav'])
  sim.at(2, 'undo')
  expect(files()).toEqual(['first.wav', 'second.wav'])
})
