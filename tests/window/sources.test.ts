import { expect, test } from 'vitest'
import { likelySource } from '../../src/renderer/export/sources'
import { notes, patternOf, setWith } from '../desktop/sets'

const looping = setWith([{ pattern: patternOf(2, notes(4, 2)), playing: true }])
const performed = { ...looping, performances: [{ id: 1 }, { id: 2 }] }
const song = { song: [{ scene: 1, bars: 4 }], followsSong: true }

test.each([
  ['the loops, if there is nothing else', looping, false, { kind: 'set' }],
  ['the loops while they play', performed, true, { kind: 'set' }],
  ['the latest performance once they are stopped', performed, false, { kind: 'performance', id: 2 }],
  ['a song that is followed', { ...performed, ...song }, false, { kind: 'song' }],
])('an export begins with %s', (_, set, isRunning, source) => {
  expect(likelySource(set, isRunning)).toEqual(source)
})
