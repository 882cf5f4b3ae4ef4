import { expect, test } from 'vitest'
import { countdown, describeScene, describeSong } from '../../src/renderer/scenes/scene-text'
import { setWith } from '../desktop/sets'

test('a scene says what it holds beside its clips', () => {
  const scene = { name: 'Verse', slots: [1] }
  expect(describeScene(scene, 0)).toEqual([])
  expect(describeScene({ ...scene, tempo: 90, mutes: [{ slot: 2, muted: true }] }, 6)).toEqual([
    '6 knobs',
    '90 BPM',
    '1 mute',
  ])
})

test('a countdown is in bars, and during the last bar in the signature’s beats', () => {
  const counts = (unit: 4 | 8, beats: number, ...left: number[]) =>
    left.map((each) => countdown(each, { beats, unit }))
  expect(counts(4, 4, 8, 4.01, 4, 0.5, -0.02)).toEqual([
    'in 2 bars',
    'in 2 bars',
    'in 4 beats',
    'in 1 beat',
    'in 1 beat',
  ])
  expect(counts(8, 6, 3.5, 3)).toEqual(['in 2 bars', 'in 6 beats'])
})

test('a song says how long it is, at the tempos of its scenes', () => {
  const scenes = [{ slots: [] }, { slots: [], tempo: 60 }]
  const song = [1, 2].map((scene) => ({ scene, bars: 16 }))
  expect(describeSong(setWith([], { scenes, song, tempo: 120 }))).toBe('32 bars · 1:36')
})
