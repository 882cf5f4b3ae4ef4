import { expect, test } from 'vitest'
import { seededRandom } from '../../src/core/script/seeded-random'
import { Inbox } from '../../src/main/live/osc/inbox'

/** Passes messages through at so many a second, and gives what came out, each with how long it waited. */
function pass(messages, rate) {
  const inbox = new Inbox()
  const out = []
  const take = (now) =>
    out.push(...inbox.take(now).map(({ message, time }) => ({ ...message, at: now, waited: now - time })))
  messages.forEach(([address, ...args], index) => {
    while (inbox.nextDue <= index / rate) take(inbox.nextDue)
    inbox.add({ message: { address, args }, time: index / rate })
    take(index / rate)
  })
  while (inbox.nextDue < Infinity) take(inbox.nextDue)
  return { out, thinned: inbox.thinned }
}

const sweep = (count, faders) =>
  Array.from({ length: count }, (_, step) => [`/fader${step % faders}`, (step + 1) / count])

test('ten fingers at 120 Hz lose nothing, and do not wait', () => {
  const { out, thinned } = pass(sweep(2400, 10), 1200)
  expect([out.length, thinned, Math.max(...out.map(({ waited }) => waited))]).toEqual([2400, 0, 0])
})

test('a burst to one address arrives whole and in order', () => {
  const burst = sweep(128, 1)
  expect(pass(burst, 1e9).out.map(({ address, args }) => [address, ...args])).toEqual(burst)
})

test.each([1, 2, 3])(
  'a flood of seed %i keeps each last value and every release, at the engine’s pace',
  (seed) => {
    const random = seededRandom(seed)
    const flood = sweep(20_000, 1 + 100 * (seed - 1)).map((fader) =>
      random() < 0.02 ? ['/grid', Math.floor(random() * 16), Math.round(random())] : fader,
    )
    flood.splice(10_000, 0, ['/tap', 1], ['/tap', 0])
    const { out, thinned } = pass(flood, 40_000)
    const heard = out.map(({ address, args }) => [address, ...args])
    const lastOf = (messages) => Object.fromEntries(messages.map((message) => [message[0], message]))
    const held = (messages) =>
      [...new Map(messages.filter(([address]) => address === '/grid').map(([, key, z]) => [key, z]))].flatMap(
        ([key, z]) => (z ? key : []),
      )
    expect(lastOf(heard)).toEqual(lastOf(flood))
    expect(held(flood)).toEqual(expect.arrayContaining(held(heard)))
    expect(heard.filter(([address]) => address === '/tap')).toEqual([
      ['/tap', 1],
      ['/tap', 0],
    ])
    expect(out.length + thinned).toBe(flood.length)
    expect(out.length).toBeLessThanOrEqual(2000 * out.at(-1).at + 9)
    expect(out.at(-1).at).toBeLessThan(0.75)
  },
)

test('wide messages are handed over more slowly', () => {
  const { out } = pass(Array(100).fill(['/sliders', ...Array(16).fill(0.5)]), 1e9)
  expect(out.at(-1).at).toBeCloseTo(0.196)
})

test('endless new addresses fill no memory, and a release still gets through', () => {
  const { out } = pass([...sweep(20_000, 20_000), ['/push', 0]], 1e9)
  expect(out.length).toBeLessThan(4200)
  expect(out.at(-1).address).toBe('/push')
})
