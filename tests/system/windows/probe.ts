// Runs on Windows' Node, bundled. `probe.js NAME ARGS...` prints the result of one of these as JSON.
import koffi from 'koffi'
import { existsSync, writeFileSync } from 'node:fs'
import { setImmediate as yieldOnce, setTimeout as sleep } from 'node:timers/promises'
import { isMainThread, Worker, workerData } from 'node:worker_threads'
import { abandon } from '../../../src/main/live/listener/abandoned'
import { requestPriority } from '../../../src/main/system/priority/priority'
import { PipeReader, PipeWriter } from '../../../src/main/relay/pipe'

const PACKETS = 20

const PROBES = {
  ask: (priority) => requestPriority(priority),

  /** It ends with 7. The exit's later work, which stands for the addon's clean-up, would make that 1. */
  abandon() {
    abandon({})
    process.exitCode = 7
    process.on('exit', () => (process.exitCode = 1))
    return true
  },

  /** Opens a file as a DAW does, letting others read it but not replace it, until FILE.held is deleted. */
  async hold(path) {
    const [GENERIC_READ, FILE_SHARE_READ, OPEN_EXISTING] = [0x80000000, 1, 3]
    const open = koffi
      .load('kernel32.dll')
      .func('intptr_t __stdcall CreateFileW(str16, uint32_t, uint32_t, void *, uint32_t, uint32_t, void *)')
    if (open(path, GENERIC_READ, FILE_SHARE_READ, null, OPEN_EXISTING, 0, null) === -1) return false
    writeFileSync(`${path}.held`, '')
    while (existsSync(`${path}.held`)) await sleep(20)
    return true
  },

  /** The packets that arrive, from a thread that sends each only once the last is here. */
  pipe: () =>
    new Promise((resolve) => {
      const arrived = []
      const count = new Int32Array(new SharedArrayBuffer(4))
      const reader = new PipeReader(
        (address) => new Worker(new URL(import.meta.url), { workerData: { address, count } }),
        ({ sentAt }) => {
          Atomics.store(count, 0, arrived.push(sentAt))
          Atomics.notify(count, 0)
          if (arrived.length < PACKETS) return
          reader.close()
          resolve({ address: reader.address, arrived })
        },
      )
    }),
}

/** Like the engine's thread, it sleeps outside its event loop, and lets that turn only when the pipe asks. */
async function writeToPipe({ address, count }) {
  const writer = new PipeWriter(address)
  for (let sent = 0; sent < PACKETS; sent++) {
    writer.write({ sentAt: sent, events: [] })
    while (writer.isBusy) await yieldOnce()
    if (Atomics.wait(count, 0, sent, 10_000) === 'timed-out') throw new Error(`Packet ${sent} was held back`)
  }
  writer.close()
}

const [name, ...args] = process.argv.slice(2)
if (isMainThread) console.log(JSON.stringify(await PROBES[name](...args)))
else await writeToPipe(workerData)
