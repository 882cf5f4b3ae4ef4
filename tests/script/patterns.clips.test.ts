import { expect, test } from 'vitest'
import { emptySet } from '../../src/core/model/set/set'
import { rising, slotOf, tune } from '../looper/clips'
import { play } from './play'

const slots = emptySet().slots.with(
  0,
  slotOf([rising(0x30), null, { pattern: rising(0x40), clipName: 'Walk' }]),
)
const run = (source) => play(source, { slots, tempo: 120 })

test.each(['3', "'Walk'"])('a script launches clip %s on the line, and reads which plays', async (clip) => {
  const script = await run(`
    const report = () => print(slot(1).clip + ' ' + slot(1).next_clip + ' ' + slot(1).clips)
    await clock.sync(1)
    slot(1).launch(${clip})
    report()
    await clock.sync(5)
    report()`)
  expect(tune(script, 0, 5)).toBe('0:30 2:41 4:42')
  expect(script.texts()).toEqual(['1 3 1,3', '3 null 1,3'])
})

test('a script that launches on the line itself is in time, and the old clip does not sound it', async () => {
  const script = await run('await clock.sync(4); slot(1).launch(3)')
  expect(tune(script, 0, 5)).toBe('0:30 2:41 4:42')
})

test.each([
  ['2', 'launch: slot 1 has no clip 2; it has 1, 3'],
  ["'Run'", 'launch: slot 1 has no clip “Run”; it has 1, 3'],
  ['17', 'launch: clip must be from 1 to 16, not 17'],
])('launch(%s) is refused', async (clip, text) => {
  expect((await run(`slot(1).launch(${clip})`)).errors()).toEqual([{ text, line: 1 }])
})

test('a script that keeps its own values under those names goes on working', async () => {
  const script = await run(`slot(1).clip = 'mine'; slot(1).clips = [9]; print(slot(1).clip + slot(1).clips)`)
  expect(script.texts()).toEqual(['mine9'])
})
