import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { failureReported, Supervisor } from '../../src/main/threads/supervisor'

beforeEach(() => vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

const pass = (seconds) => vi.advanceTimersByTimeAsync(seconds * 1000)

/** Each child takes `closeSeconds` to close. */
function supervise(closeSeconds = 0) {
  const [children, failures, restarts] = [[], [], []]
  const origin = performance.now()
  const supervisor = new Supervisor({
    name: 'The part',
    start(fail) {
      const close = () => closeSeconds && new Promise((resolve) => setTimeout(resolve, closeSeconds * 1000))
      children.push({ fail, close: vi.fn(close), startedAt: (performance.now() - origin) / 1000 })
      return children.at(-1)
    },
    onFailure: (failure) => failures.push({ ...failure, child: supervisor.child }),
    onRestart: ({ count }) => restarts.push([count, supervisor.child === children.at(-1)]),
  })
  supervisor.start()
  return { supervisor, children, failures, restarts }
}

it('restarts at once, and then after a wait that doubles from 1 s to 30 s', async () => {
  const { children, failures } = supervise()
  for (let round = 0; round < 9; round++) {
    children.at(-1).fail('broken')
    await pass(0)
    await vi.advanceTimersToNextTimerAsync()
  }
  const waits = children.slice(1).map(({ startedAt }, index) => startedAt - children[index].startedAt)
  expect(waits).toEqual([0, 1, 2, 4, 8, 16, 30, 30, 30])
  expect(failures.map(({ count }) => count)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9])
})

it('forgets the failures of a child that has run for 30 s', async () => {
  const { children, restarts } = supervise()
  for (const seconds of [29, 31.1, 0]) {
    children.at(-1).fail('broken')
    await pass(seconds)
  }
  expect(restarts).toEqual([1, 2, 1].map((count) => [count, true]))
})

it('logs a child’s first failure only, and starts its successor once it has closed', async () => {
  const lines = []
  const stopLogging = failureReported.listen((line) => lines.push(line))
  const { children, failures } = supervise(2)
  children[0].fail('it threw')
  children[0].fail('it ended')
  await pass(10)
  children[0].fail('late')
  await pass(10)
  stopLogging()
  expect(lines).toEqual(['The part failed: it threw'])
  expect(failures).toEqual([{ reason: 'it threw', count: 1, child: undefined }])
  expect(children).toHaveLength(2)
  expect(children[1].startedAt).toBeCloseTo(2, 2)
})

it('cuts a wait short for a caller that needs the child', async () => {
  const { supervisor, children } = supervise()
  for (const seconds of [0, 0.5]) {
    children.at(-1).fail('broken')
    await pass(seconds)
  }
  expect(supervisor.child).toBeUndefined()
  expect(supervisor.start()).toBe(children[2])
  await pass(60)
  expect(children).toHaveLength(3)
})

it.each([
  ['running', -1],
  ['closing its failed child', 1],
  ['waiting', 2.5],
])('starts nothing after it is closed while %s', async (_, seconds) => {
  const { supervisor, children } = supervise(2)
  children[0].fail('broken')
  await pass(3)
  if (seconds > 0) children[1].fail('broken')
  await pass(Math.abs(seconds))
  void supervisor.close()
  children[1].fail('it ended')
  await pass(100)
  expect(children).toHaveLength(2)
  expect(children[1].close).toHaveBeenCalled()
})
