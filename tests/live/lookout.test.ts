import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { MessageChannel, Worker } from 'node:worker_threads'
import { describe, expect, it, onTestFinished } from 'vitest'
import { listenTo, openAlarms } from '../../src/main/live/lookout/alarms'
import { keepLookout } from '../../src/main/live/lookout/lookout'
import { watchThread } from '../../src/main/live/lookout/watched-thread'
import { eventLoopDescriptor, loadLibrary } from '../../src/main/live/scheduling/native'
import { Sleeper } from '../../src/main/live/sender/sleeper'

/** Each story is what the thread does from one alarm on, pause by pause. It starts on core 0 of two. */
function watch(stories: string[][], eventLoop?: number) {
  const dismissed = new Int32Array(1)
  const log = []
  let story = []
  let core = 0
  const listener = {
    wait() {
      story = [...(stories.shift() ?? [])]
      if (story.length === 0) dismissed[0] = 1
      return story.length > 0
    },
    pause: () => void story.shift(),
  }
  const thread = {
    look: () => ({ activity: story[0] ?? 'asleep', core }),
    moveFrom(from) {
      log.push(`thread to ${(core = 1 - from)}`)
    },
    stayOff: (core) => log.push(`lookout off ${core}`),
  }
  keepLookout({ threadId: 77, alarm: 3, eventLoop, dismissed }, listener, thread)
  return log
}

describe('the lookout', () => {
  it('moves a thread each time that it waits for a core, and then keeps off that core', () => {
    expect(watch([['queued'], ['running', 'queued', 'queued']])).toEqual([
      'thread to 1',
      'lookout off 1',
      'thread to 0',
      'lookout off 0',
      'thread to 1',
      'lookout off 1',
    ])
  })

  it('leaves a thread where it is while it runs, or hangs in a driver', () => {
    expect(
      watch([
        ['running', 'running'],
        ['asleep', 'queued'],
      ]),
    ).toEqual(['lookout off 0'])
  })

  it('gives a thread that a message has only just woken the time to get its core', () => {
    expect(watch([['queued', 'running']], 9)).toEqual(['lookout off 0'])
    expect(watch([['queued', 'queued']], 9)).toEqual(['thread to 1', 'lookout off 1'])
  })

  it('gives up on a thread that no core helps, and helps again the next time', () => {
    const log = watch([Array(1000).fill('queued'), ['queued']])
    expect(log.filter((line) => line.startsWith('thread'))).toHaveLength(25 + 1)
  })

  it('is told the length of each of the sender’s sleeps, before it begins', () => {
    const calls = []
    const sleeper = new Sleeper(() => 1, { wait: (seconds) => calls.push(['wait', seconds]), rest() {} }, 0)
    sleeper.lookout = { expectIn: (seconds) => calls.push(['expect', seconds]), dismiss() {} }
    sleeper.sleepUntil(1.5)
    const seconds = expect.closeTo(0.5, 3)
    expect(calls).toEqual([
      ['expect', seconds],
      ['wait', seconds],
    ])
  })
})

describe.runIf(process.platform === 'linux')('on the real kernel', () => {
  function listen(descriptor: number) {
    const listener = listenTo(loadLibrary(null), [descriptor])
    onTestFinished(listener.close)
    return listener
  }

  it('an alarm rings once, and not if it is put off', () => {
    const alarms = openAlarms()
    const alarm = alarms.create()
    const listener = listen(alarm)
    for (let round = 0; round < 2; round++) {
      alarms.set(alarm, 0.001)
      expect([listener.wait(60_000), listener.wait(0)]).toEqual([true, false])
    }
    alarms.set(alarm, 0.5)
    alarms.set(alarm, 600.5)
    expect(listener.wait(600)).toBe(false)
  })

  it('a message for a thread’s event loop is heard before the thread gets to it, and only once', async () => {
    const { port1, port2 } = new MessageChannel()
    const received = once(port2, 'message')
    await new Promise((resolve) => setTimeout(resolve, 20))
    const listener = listen(eventLoopDescriptor())
    while (listener.wait(0)) continue
    port1.postMessage('note')
    expect([listener.wait(0), listener.wait(0)]).toEqual([true, false])
    await received
    port1.close()
  })

  it.runIf(availableParallelism() > 1)(
    'a thread is seen asleep and awake, and is moved but not confined',
    async () => {
      const cell = new Int32Array(new SharedArrayBuffer(4))
      const worker = new Worker(
        `const { parentPort, workerData: cell } = require('node:worker_threads')
      parentPort.postMessage(Number(require('node:fs').readlinkSync('/proc/thread-self').split('/').pop()))
      Atomics.wait(cell, 0, 0)
      for (;;);`,
        { eval: true, workerData: cell },
      )
      onTestFinished(() => worker.terminate())
      const [threadId] = await once(worker, 'message')
      const allowed = () => /Cpus_allowed_list:.*/.exec(readFileSync(`/proc/${threadId}/status`, 'utf8'))[0]
      const before = allowed()
      const thread = watchThread(loadLibrary(null), threadId)
      await expect.poll(() => thread.look().activity).toBe('asleep')
      Atomics.store(cell, 0, 1)
      Atomics.notify(cell, 0)
      await expect.poll(() => thread.look().activity, { timeout: 20_000 }).toBe('running')
      // The kernel may also move it by itself, but not back again each time.
      const moves = Array.from({ length: 20 }, () => {
        const { core } = thread.look()
        thread.moveFrom(core)
        return thread.look().core !== core
      })
      expect(moves.filter(Boolean).length).toBeGreaterThan(10)
      expect(allowed()).toBe(before)
    },
  )
})
