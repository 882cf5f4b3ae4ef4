import { expect, test } from 'vitest'
import { EngineTime } from '../../src/renderer/state/engine-time'

test('late messages do not pull the engine’s time back, but a lasting change does', () => {
  const time = new EngineTime()
  time.observe(100, 0)
  time.observe(100.1, 0.9)
  expect(time.at(1)).toBe(101)
  time.observe(101, 41)
  expect(time.at(42)).toBe(102)
})
