import { fork } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'

/**
 * Time for the app to close its ends of an unplugged device. A JACK client that opens while another is closing may
 * never wake that one's successor, which then hears nothing.
 */
const REPLUG_MS = 300

export interface TimedMessage {
  /** In seconds. For a received message, by the driver's clock, from the first one. */
  time: number
  bytes: number[]
}

export type MidiPeer = Awaited<ReturnType<typeof startMidiPeer>>

/**
 * A MIDI device in a process of its own, with a real input and a real output. Their names contain `name`; the system
 * may add to it. Knobloop has connected to the device once it lists it.
 */
export async function startMidiPeer(name = 'Knob box') {
  const child = fork(join(import.meta.dirname, 'midi-peer-process.js'), [name], { execArgv: [] })
  const exited = once(child, 'exit')
  const received: TimedMessage[] = []
  const answers = new Map<number, (result: unknown) => void>()
  child.on('message', (message: { received?: TimedMessage; id: number; result: unknown }) => {
    if (message.received) received.push(message.received)
    else answers.get(message.id)?.(message.result)
  })

  function call(action: string, argument?: unknown) {
    const id = answers.size
    const answer = new Promise((resolve) => answers.set(id, resolve))
    child.send({ id, action, argument })
    return Promise.race([answer, exited.then(() => Promise.reject(new Error(`${name} ended in ${action}`)))])
  }

  async function connect(action: string, port: string) {
    for (let tries = 0; !(await call(action, port)); tries++) {
      if (tries === 100) throw new Error(`No MIDI port "${port}" appeared`)
      await sleep(200)
    }
  }

  await call('plug')
  return {
    name,
    /** Everything that has arrived. Empty it with `received.length = 0`. */
    received,
    send: (...messages: number[][]) =>
      call(
        'play',
        messages.map((bytes) => ({ time: 0, bytes })),
      ),
    /** Sends each message at its time from now, and resolves after the last. */
    play: (messages: TimedMessage[]) => call('play', messages),
    unplug: () => call('unplug'),
    plug: () => sleep(REPLUG_MS).then(() => call('plug')),
    /** Waits for another program's port, and cables it in place of this device's own. */
    listenTo: (port: string) => connect('listenTo', port),
    sendTo: (port: string) => connect('sendTo', port),
    async close() {
      if (child.connected) child.disconnect()
      await exited
    },
  }
}
