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
    '2.3 +0.25',
    '2.6',
  ])
})
