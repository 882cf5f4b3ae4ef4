import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { FORMAT_VERSION } from '../../src/core/formats/native/versions'
import { readProfile, writeProfile } from '../../src/core/formats/native/profile-file'
import { writeSet } from '../../src/core/formats/native/set-file'
import { performanceEvents } from '../../src/core/model/events/performance-events'
import { clipAt } from '../../src/core/model/set/clips'
import { openPattern, openSet, sample, SAMPLES, textOf } from './support'

// The samples stand for files on people's disks. Never edit one: add a migration, and samples of the new version.
// Those in `unreleased` change with the format until its version is released, and then join the others.
const RELEASED_VERSION = 3
const nameOf = (version, extension) =>
  `${version > RELEASED_VERSION ? 'unreleased/' : ''}version-${version}.${extension}`

it('has samples of every version, and at most one version is unreleased', () => {
  expect(FORMAT_VERSION - RELEASED_VERSION).toBeLessThanOrEqual(1)
  for (let version = 1; version <= FORMAT_VERSION; version++)
    for (const extension of ['knobloop', 'knobpattern'])
      expect(existsSync(join(SAMPLES, nameOf(version, extension)))).toBe(true)
})

it("writes today's sample back byte for byte, so the format has not changed without a new version", () => {
  const text = sample(nameOf(FORMAT_VERSION, 'knobloop')).toString().replaceAll('\r\n', '\n')
  expect(textOf(writeSet(openSet(text)))).toBe(text)
})

it.each([1, 2])(
  'a set of version %i keeps the choices that it was made with, also once it is saved again',
  (version) => {
    const opened = openSet(sample(nameOf(version, 'knobloop')))
    for (const set of [opened, openSet(textOf(writeSet(opened)))]) {
      expect(set.turning).toEqual({ needsReturn: false, length: 'beats' })
      expect([0, 2, 15].map((index) => set.slots[index].launch)).toEqual(['fromTop', 'fromTop', 'inPhase'])
      expect([set.slots[0].overdubMode, set.midi.clipGrid]).toEqual(['touch', false])
    }
  },
)

it('a set of version 3 has the choices of a new set, unless it says otherwise', () => {
  const set = openSet('{ "format": "knobloop-set", "version": 3, "slots": [{ "name": "Bass" }] }')
  expect([set.turning, set.slots[0].launch]).toEqual([{ needsReturn: true, length: 'bars' }, 'inPhase'])
})

describe('version 1', () => {
  const set = openSet(sample('version-1.knobloop'))

  it('opens as a set', () => {
    expect(set).toMatchObject({
      name: 'Café ♪',
      tempo: 90,
      scenes: [{ slots: [1, 3] }],
      midi: { mainOutput: 'Synth' },
    })
    expect(set.mappings.map(({ target }) => target.kind)).toEqual(['channel', 'slot'])
    expect(set.slots[0].pattern.lanes[2]).toMatchObject({
      initial: 400,
      values: Float64Array.of(500, 1234.5678901234567, 300),
    })
    expect(set.slots[2]).toMatchObject({
      direction: 'pingPong',
      pattern: { lanes: [{}, { events: [{ x: 3 }, 'pause'] }] },
    })
    expect([...performanceEvents(set.performances[0])][1]).toMatchObject({
      time: 0.25,
      frequency: 440,
      duration: 1.25,
    })
  })

  it('opens as a pattern, with a packed column', () => {
    expect(openPattern(sample('version-1.knobpattern'))).toMatchObject({
      name: 'Bass',
      speed: 2,
      pattern: set.slots[0].pattern,
    })
  })
})

describe('version 2', () => {
  const set = openSet(sample('version-2.knobloop'))

  it('opens as a set', () => {
    expect(set).toMatchObject({
      keepTurning: true,
      followingKnobs: [1, 2],
      controllers: [{ instrument: 'keys', value: 20 }],
      scenes: [{ slots: [1, 3], starts: [{ rank: 2, serial: 1 }, { entry: 0.5 }] }],
      midi: {
        sysExInputs: ['Box'],
        autoAssign: true,
        outputs: [
          { clockWhileStopped: true, roundTrip: { recordedMs: 40 }, device: { controls: [{ fineCc: 51 }] } },
        ],
      },
    })
    expect(set.mappings.slice(2)).toMatchObject([
      { automatic: true },
      { light: { on: 5 } },
      { target: { kind: 'lane' } },
    ])
    expect(set.slots[0]).toMatchObject({
      rank: 2,
      serial: 1,
      transpose: -5,
      input: { port: 'Box' },
      pattern: { leadIn: 0.03 },
    })
    expect(set.slots[0].pattern.lanes[0].settings.name).toBe('Riff')
    expect(set.slots[2]).toMatchObject({ entry: 0.5, freeGrid: 0.125, staysFree: true })
  })

  it('opens as a pattern', () => {
    expect(openPattern(sample('version-2.knobpattern'))).toMatchObject({
      name: 'Bass',
      pattern: set.slots[0].pattern,
    })
  })
})

describe('version 3', () => {
  const set = openSet(sample('version-3.knobloop'))

  it('opens as a set', () => {
    expect(set).toMatchObject({
      instruments: [{ id: 'sub' }, { program: 4 }, { file: 'sounds/Voices.sf2' }, { zones: [{ choke: 1 }] }],
      scenes: [{}, { clips: [1, 3], values: { 'sub.cutoff': 900 }, tempo: 96, glide: 4 }],
      morph: { from: 1, to: 2 },
      song: [{ bars: 8 }, { scene: 2, bars: 4 }],
      macros: [{ name: 'open', targets: [{ to: 3200 }, { target: { port: 'Synth' } }] }],
      params: [{ id: 'rate' }],
    })
    expect(set.mappings[5].source).toMatchObject({ kind: 'osc', address: '/1/fader1' })
    expect([1, 2, 3].map((clip) => clipAt(set.slots[3], clip).clipName)).toEqual(['Free', '', 'Layered'])
    const modes = set.slots[3].pattern.lanes.map(({ settings }) => settings.mode)
    expect(modes).toEqual(['set', 'add', 'add', 'add'])
  })

  it('opens as a pattern, with its takes', () => {
    const { pattern } = openPattern(sample('version-3.knobpattern'))
    expect(pattern).toEqual(set.slots[0].pattern)
    expect(pattern.lanes[2]).toMatchObject({
      settings: { blend: 0.5, trigger: { slot: 3, pitch: 36 } },
      takes: [{ values: Float64Array.of(2000, 400) }],
    })
  })
})

it.each([1, 2, 3])('a set of version %i is saved again with every value that it had', (version) => {
  const text = sample(nameOf(version, 'knobloop')).toString()
  const saved = JSON.parse(textOf(writeSet(openSet(text))))
  expect({ ...saved, version }).toMatchObject(JSON.parse(text))
})

it('opens a profile of version 1, and writes it back with only its version changed', () => {
  const text = sample('version-1.knobprofile').toString().replaceAll('\r\n', '\n')
  const profile = readProfile(Buffer.from(text))
  expect(profile).toMatchObject({
    ports: ['Box'],
    mappings: [{ target: { kind: 'knob' } }, { light: { on: 5 } }],
  })
  expect(writeProfile(profile)).toBe(text.replace('"version": 1', '"version": 2'))
})

it('opens a profile of version 2, and writes it back byte for byte', () => {
  const text = sample('version-2.knobprofile').toString().replaceAll('\r\n', '\n')
  const profile = readProfile(Buffer.from(text))
  expect(profile).toMatchObject({
    exceptPorts: ['HUI'],
    buttonChannels: [1],
    mode: { leave: ['F0 00 20 29 02 0C 0E 00 F7'] },
    mappings: [{ source: { max: 255 } }, {}, { target: { kind: 'clip' }, shift: 1, paged: true }],
  })
  expect(writeProfile(profile)).toBe(text)
})
