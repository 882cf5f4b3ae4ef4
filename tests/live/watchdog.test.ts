import { EventEmitter } from 'node:events'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { Heartbeat, Watchdog } from '../../src/main/threads/watchdog'

beforeEach(() => vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

function watch() {
  const [worker, heartbeat, reasons] = [new EventEmitter(), new Heartbeat(), []]
  const watchdog = new Watchdog(worker, (reason) => reasons.push(reason), heartbeat)
  return { worker, heartbeat, reasons, watchdog }
}

it.each([
  [false, 3],
  [true, 60],
])('reports a silent thread once (busy: %s, after %i s)', (busy, seconds) => {
  const { heartbeat, reasons } = watch()
  for (let beat = 0; beat < 100; beat++) {
    vi.advanceTimersByTime(1000)
    heartbeat.beat(busy)
  }
  vi.advanceTimersByTime(seconds * 1000 - 250)
  expect(reasons).toEqual([])
  vi.advanceTimersByTime(100_000)
  expect(reasons).toEqual([`it did not respond for ${seconds} seconds`])
  expect(vi.getTimerCount()).toBe(0)
})

it.each([
  [new Error('x is undefined'), 'x is undefined'],
  [
    Object.assign(new Error('heap'), { code: 'ERR_WORKER_OUT_OF_MEMORY' }),
    expect.stringMatching(/more memory/),
  ],
  [null, 'null'],
])('gives %s as the reason, and not the exit that follows', (error, reason) => {
  const { worker, reasons } = watch()
  worker.emit('error', error)
  worker.emit('exit', 1)
  expect(reasons).toEqual([reason])
})

it.each([
  [0, []],
  [3, ['it ended with code 3']],
])('takes an exit with code %i for %j', (code, expected) => {
  const { worker, reasons } = watch()
  worker.emit('exit', code)
  vi.advanceTimersByTime(100_000)
  expect(reasons).toEqual(expected)
})

it('reports nothing of a thread that is being closed', async () => {
  const { worker, reasons, watchdog } = watch()
  const ended = watchdog.endsWithin(1000)
  worker.emit('exit', 1)
  expect([await ended, reasons]).toEqual([true, []])
})
