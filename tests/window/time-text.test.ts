import { expect, test } from 'vitest'
import { formatLength, formatPosition } from '../../src/renderer/ui/time-text'

const COMMON_TIME = { beats: 4, unit: 4 } as const

test('lengths and positions follow the signature', () => {
  const sixEight = { beats: 6, unit: 8 } as const
  expect([
    formatLength(16, 'beats', COMMON_TIME),
    formatLength(3, 'beats', COMMON_TIME),
    formatLength(3, 'beats', sixEight),
  ]).toEqual(['4 bars', '3 beats', '1 bar'])
  expect([formatPosition(6.25, 'beats', COMMON_TIME), formatPosition(5.5, 'beats', sixEight)]).toEqual([
    '2.3.2',
    '2.6',
  ])
})

test.each([
  [0.5, COMMON_TIME, '1.1.3'],
  [1 / 3, COMMON_TIME, '1.1.2.80'],
  [0.01, COMMON_TIME, '1.1.1.10'],
  [3.9999, COMMON_TIME, '2.1'],
  [-0.25, COMMON_TIME, '0.4.4'],
  [3.25, { beats: 6, unit: 8 }, '2.1.2'],
  [1.75, { beats: 2, unit: 2 }, '1.1.8'],
])('beat %d in %o is at %s', (beat, signature, text) => {
  expect(formatPosition(beat, 'beats', signature)).toBe(text)
})
