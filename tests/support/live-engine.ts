import { setTimeout as sleep } from 'node:timers/promises'
import type { Command } from '../../src/core/model/contract/commands'
import type { AudioPacket } from '../../src/core/model/events/events'
import type { LiveState, Notice } from '../../src/core/model/contract/state'
import { applyPatch } from '../../src/core/model/set/patch'
import type { KnobSet } from '../../src/core/model/set/set'
import { EngineThread } from '../../src/main/live/engine-thread'

const BUILT = new URL('../../out/main/', import.meta.url)

export async function until(what: string, condition: () => unknown, seconds = 30) {
  for (const end = Date.now() + seconds * 1000; !condition(); await sleep(20)) {
    if (Date.now() > end) throw new Error(`Timed out waiting for ${what}`)
  }
}

export type LiveEngine = Awaited<ReturnType<typeof startLiveEngine>>

/** The built engine thread with a set open, and a copy of everything that it has reported. */
export async function startLiveEngine(set: KnobSet, folder = BUILT) {
  let opened = false
  let flushes = 0
  const thread = new EngineThread({
    folder,
    onFailure: (reason) => thread.close().then(() => engine.failures.push(reason)),
    onMessage(message) {
      if (message.type === 'opened') opened = true
      else if (message.type === 'flushed') flushes = message.id
      else if (message.type === 'audio') engine.packets.push(message.packet)
      else if (message.type === 'update') {
        const { set: patch, live, notices = [] } = message.update
        if (patch && opened) engine.set = applyPatch(engine.set, patch)
        Object.assign(engine.live, live)
        engine.notices.push(...notices)
      }
    },
  })
  const engine = {
    thread,
    set,
    live: {} as Partial<LiveState>,
    notices: [] as Notice[],
    packets: [] as AudioPacket[],
    failures: [] as string[],
    command: (command: Command) => thread.post({ type: 'command', command }),
    hasPort(name: string) {
      const ports = engine.live.midi?.ports
      return [ports?.inputs, ports?.outputs].some((names) => names?.includes(name))
    },
    async flush() {
      const id = flushes + 1
      thread.post({ type: 'flush', id })
      await until('a flush', () => flushes >= id)
    },
  }
  thread.post({ type: 'open', set })
  await until('the set to open', () => opened || engine.failures.length > 0)
  return engine
}
