import { expect, test } from 'vitest'
import { chords, piece } from '../looper/songs'
import { play } from './play'

const SET = piece([], { tempo: 120 })

test('a script launches scenes on the line that it has reached, and reads the present one', async () => {
  const script = await play(
    `scene.launch(1)
     await clock.sync(8)
     print(scene.current(), scene.name(), scene.name(3), song.bar())
     scene.launch('Chorus')`,
    SET,
  )
  expect([chords(script, 0, 7), script.texts()]).toEqual(['10 11 20+30 21+31', ['1 Intro Chorus null']])
})

test('a script starts the song, and knows its bar', async () => {
  const script = await play('song.play(4); await clock.sync(4); print(song.bar(), scene.name())', SET)
  expect([chords(script, 0, 20), script.texts()]).toEqual(['10+31 20+30 21+31', ['5 Chorus']])
})

test.each([
  ["scene.launch('Bridge')", "scene.launch: scene must be one of 'Intro', 'Verse', 'Chorus', not 'Bridge'"],
  ['song.play(7)', 'song.play: bar must be from 1 to 6, not 7'],
])('%s is refused', async (source, text) => {
  expect((await play(source, SET)).errors()).toEqual([{ text, line: 1 }])
})
