import { afterAll, beforeEach, expect, test } from 'vitest'
import { CLOCK_SOURCES } from '../../src/core/engine/clock/sources'
import { createEngine } from '../../src/core/engine/engine'
import { readSet } from '../../src/core/formats/native/set-file'
import { emptySet } from '../../src/core/model/set/set'
import { planPlay } from '../../src/main/cli/live/play-plan'

let log: string[]
beforeEach(() => void (log = []))
afterAll(() => void CLOCK_SOURCES.delete('band'))
CLOCK_SOURCES.set('band', {
  label: 'Band',
  describe: () => ['band', 'Playing with the band.'],
  open() {
    log.push('open')
    return { state: 'following', leader: null, peers: 2, close: () => log.push('close') }
  },
})

test('a source that sets do not store stays on while sets open, until another is chosen', async () => {
  const engine = await createEngine({ set: emptySet() })
  engine.command({ type: 'clock.choose', source: 'band' })
  expect(engine.set).toEqual(emptySet())
  engine.open(readSet({ midi: { clockSource: 'midi', clockInput: 'Box' } }, 'Next'))
  expect(engine.live.midi).toMatchObject({ clockSource: 'band', clock: 'following', clockPeers: 2 })
  expect(log).toEqual(['open'])

  engine.command({ type: 'clock.choose', source: 'midi', input: 'Drums' })
  expect(engine.set.midi).toMatchObject({ clockSource: 'midi', clockInput: 'Drums' })
  expect(engine.live.midi).toMatchObject({ clockSource: 'midi', clock: 'waiting', clockPeers: null })
  expect(log).toEqual(['open', 'close'])
})

test('a set cannot turn such a source on, but the command line can', () => {
  expect(() => readSet({ midi: { clockSource: 'band' } }, 'Stranger')).toThrow(
    'midi.clockSource must be one of',
  )
  const { set, prepare, start } = planPlay(emptySet(), { clock: 'band' }, { inputs: [], outputs: [] }, false)
  expect(set.midi.clockSource).toBe('internal')
  expect([prepare, start]).toEqual([[{ type: 'clock.choose', source: 'band' }], [{ type: 'transport.play' }]])
})

test('an unknown source is refused with the choices, and shutting down closes the open one', async () => {
  const engine = await createEngine({ set: emptySet() })
  engine.command({ type: 'clock.choose', source: 'band' })
  expect(() => engine.command({ type: 'clock.choose', source: 'sundial' })).toThrow(
    'Choose from: internal, midi',
  )
  expect(log).toEqual(['open'])
  engine.shutdown()
  expect(log).toEqual(['open', 'close'])
})
