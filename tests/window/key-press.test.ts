import { expect, test } from 'vitest'
import { chordOf } from '../../src/renderer/keys/key-press'

test('plain keys go by their place, and keys with Ctrl by their letter', () => {
  const azertyZ = { code: 'KeyW', key: 'z', ctrlKey: false, metaKey: false, altKey: false, shiftKey: false }
  expect([chordOf(azertyZ), chordOf({ ...azertyZ, metaKey: true })]).toEqual(['W', 'Ctrl+Z'])
})
