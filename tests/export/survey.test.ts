import { expect, it } from 'vitest'
import { stemName } from '../../src/core/engine/export/survey'

it.each([
  [[], 'bass'],
  [['Café', 'Wobble'], 'bass (Café, Wobble)'],
  [['../../up\\and/out'], 'bass (up and out)'],
  [['<b>bold</b>\n'], 'bass (b bold b)'],
  [['///'], 'bass'],
  [['🎹'.repeat(100)], `bass (${'🎹'.repeat(32)})`],
])('names the stem of %j plainly', (slotNames, name) => {
  expect(stemName({ strip: 'bass', slotNames })).toBe(name)
})
