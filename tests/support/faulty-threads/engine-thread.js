// The engine's thread as it is built, with a way for a test to make it go wrong.
import { BroadcastChannel } from 'node:worker_threads'

const FAULTS = {
  hang() {
    for (;;) continue
  },
  /** The next look at the clock takes five seconds of work. */
  toil() {
    const { now } = performance
    performance.now = () => {
      delete performance.now
      for (const end = Date.now() + 5000; Date.now() < end;) continue
      channel.postMessage('toiled')
      return now.call(performance)
    }
  },
  crash() {
    throw new Error('a test crashed it')
  },
  /** As when memory runs out, no code of the thread's gets to run. */
  vanish() {
    process.removeAllListeners('exit')
    process.exit(3)
  },
  glitch() {
    performance.now = () => {
      delete performance.now
      throw new Error('a test tripped it')
    }
  },
}

const channel = new BroadcastChannel('fault')
channel.onmessage = ({ data }) => FAULTS[data]()
await import('../../../out/main/engine-thread.js')
