import { expect, test } from 'vitest'
import { writeSet } from '../../src/core/formats/native/set-file'
import { clipAt, clipNumbers } from '../../src/core/model/set/clips'
import { chooseClip, chooseSource } from '../../src/main/cli/choose-source'
import { openSet, refusal, setJson, textOf } from './support'

const pattern = (length, unit = 'beats') => ({ unit, length, lanes: [] })
const file = (slot) => setJson({ version: 3, slots: [slot] })
const lengths = (slot) =>
  clipNumbers(slot)
    .map((clip) => `${clip}:${clipAt(slot, clip).pattern.length}`)
    .join(' ')
const CLIPS = [
  null,
  { name: 'Verse', pattern: pattern(4), speed: 1 },
  null,
  { pattern: pattern(3, 'seconds') },
]

test.each([
  [{ clips: CLIPS }, '2:4 4:3', { clip: 2, clipName: 'Verse', playing: true, sync: 1 }],
  [
    { clips: CLIPS, clip: 4, sync: 4, speed: 2 },
    '2:4 4:3',
    { sync: 0, speed: 2, otherClips: { 2: { speed: 1 } } },
  ],
  [{ clips: CLIPS, clip: 3, playing: true, speed: 2 }, '2:4 4:3', { pattern: null, playing: false }],
  [{ clips: CLIPS, pattern: pattern(8) }, '1:8 2:4 4:3', { clip: 1 }],
  [{ clip: 16, pattern: pattern(8) }, '16:8', { clip: 16 }],
])('slot %# opens, and is saved whole', (slot, expected, fields) => {
  const set = openSet(file(slot))
  expect(lengths(set.slots[0])).toBe(expected)
  expect(set.slots[0]).toMatchObject(fields)
  expect(openSet(textOf(writeSet(set)))).toEqual(set)
})

test.each([
  [{ clips: Array(17).fill(null) }, 'slots[0].clips has 17 clips'],
  [{ clips: CLIPS, clip: 17 }, 'slots[0].clip '],
  [{ clips: CLIPS, clip: 2, pattern: pattern(1) }, 'stands for clip 2'],
  [{ clips: [{ pattern: pattern(1), muted: true }] }, 'slots[0].clips[0].muted'],
  [{ clips: CLIPS, speed: 99 }, 'slots[0].speed'],
  [{ clips: [pattern(1)] }, 'slots[0].clips[0].unit'],
])('mistake %# is refused with its place', (slot, text) => {
  expect(refusal(file(slot))).toContain(text)
})

test('--slot takes the present clip, the first if that is empty, or the one that --clip names', () => {
  const set = openSet(file({ clips: CLIPS, clip: 3 }))
  const chosen = (clip) => chooseClip(set, chooseSource(set, { slot: '1' }), clip).slots[0].clip
  expect([undefined, '4', 'verse'].map(chosen)).toEqual([2, 4, 2])
  expect(() => chosen('3')).toThrow('There is no clip "3" with anything in it. It has: 2 (Verse), 4.')
  expect(() => chooseClip(set, { kind: 'set' }, '2')).toThrow('--clip needs --slot')
})
