import { expect, test } from 'vitest'
import { gatherWheel } from '../../src/renderer/ui/wheel'

const stepsOf = (deltas: number[]) => {
  const gather = gatherWheel()
  return deltas.map((deltaY) => Math.sign(gather({ deltaX: 0, deltaY }))).filter(Boolean)
}

test('a trackpad steps by the distance scrolled, however many events that takes', () => {
  for (const pixels of [1, 2, 5, 20]) expect(stepsOf(Array(120 / pixels).fill(-pixels))).toEqual([1, 1, 1])
})

test('resting fingers move nothing', () => {
  expect(stepsOf(Array.from({ length: 200 }, (_, index) => (index % 2 ? 3 : -3)))).toEqual([])
})

test('each notch of a mouse is one step, also after a trackpad', () => {
  expect(stepsOf([-100, -120, -30, 53])).toEqual([1, 1, -1])
})
