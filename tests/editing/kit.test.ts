import { expect, test } from 'vitest'
import { kitWithHit, kitZones } from '../../src/core/model/sound/kit-keys'
import { kitOf } from '../../src/renderer/timeline/kit'
import { pitchAbove } from '../../src/renderer/timeline/scales'
import { freeLoop, inOrder, note } from '../looper/playing'

const dropped = (...names) => ({ type: 'sampler', zones: kitZones(names.map((name) => `${name}.wav`)) })
const rowsOf = (instrument) => {
  const { order, drums, names } = kitOf(instrument)
  return order.filter((key) => drums.includes(key)).map((key) => names[key])
}
const KITS = {
  'the built-in drums': { type: 'drums' },
  'a General MIDI kit': { type: 'soundFont', bank: 128, program: 0 },
  'a port’s drum channel': undefined,
  'a kit with one sample in it': kitWithHit({ type: 'drums' }, 45, 'Kick.wav'),
  'a kit from two folders': dropped('a/Kick', 'b/Kick', 'c/Kick', 'a/Snare', 'a/Hat', 'C1'),
}

test.each(Object.entries(KITS))(
  '%s has kicks, snares and hats together, and no name twice',
  (_, instrument) => {
    const { names, order } = kitOf(instrument)
    expect(new Set(names).size).toBe(128)
    expect(new Set(order).size).toBe(128)
    const families = rowsOf(instrument).map((name) => /kick|snare|hat/i.exec(name)?.[0].toLowerCase())
    const runs = families.filter((family, row) => family && family !== families[row - 1])
    expect(runs).toEqual(['kick', 'snare', 'hat'])
  },
)

test('dropped samples lie by what their names say, whichever keys were free, and lose the pack’s name', () => {
  const names = ['Zap', 'Open hat', 'Kick 1', 'Kick 2', 'Kick 3', 'Tom', 'Snare', 'Hat']
  expect(rowsOf(dropped(...names.map((name) => `Dusty 909_${name}`))).join()).toBe(
    'Kick 2,Kick 1,Kick 3,Snare,Hat,Open hat,Tom,Zap',
  )
  expect(rowsOf(dropped('Hit 1', 'Hit 2'))).toEqual(['Hit 1', 'Hit 2'])
})

test('the arrows go from row to row, and above the top row to the drums that have none', () => {
  const rows = { highest: 42, count: 4, only: [42, 37, 38, 36] }
  expect([-1, 1, 2, 3, 4].map((rise) => pitchAbove(rows, 36, rise))).toEqual([36, 38, 37, 42, 42])
  expect(pitchAbove(rows, 42, 1, kitOf(undefined).drums)).toBe(46)
})

test('a group of drums moves by rows and stops at the last, while other notes move by semitones', async () => {
  const sim = await freeLoop(inOrder(note(0, 0.1, '24'), note(0.2, 0.1, '26')), 1)
  const move = (time, semitones) => {
    const selection = { start: 0, end: 1, lanes: [{ lane: 'notes:1' }] }
    const edit = { kind: 'move', semitones, drums: [36, 38, 37, 42] }
    sim.at(time, { type: 'selection.edit', selection, edit })
    return [...sim.pattern().lanes[0].pitches]
  }
  expect([move(1.1, 1), move(1.2, -1)]).toEqual([
    [37, 39],
    [36, 38],
  ])
  sim.at(1.3, { type: 'slot.update', settings: { destination: { kind: 'instrument', instrument: 'drums' } } })
  expect([move(1.4, 1), move(1.5, 9), move(1.6, -9)]).toEqual([
    [38, 37],
    [37, 42],
    [36, 38],
  ])
})
