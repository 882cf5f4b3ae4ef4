import type { MessagePort } from 'node:worker_threads'
import { requestPriority } from '../../system/priority/priority'
import { Wakeup } from '../../threads/wakeup'
import { Heartbeat } from '../../threads/watchdog'
import type { FromPortThread, PortThreadData, ToPortThread } from '../ports/protocol'
import { InputPort } from './input-port'

const BEAT_MS = 1000

/** The thread that listens to one input. It does nothing else, so nothing delays a message or its time stamp. */
export function serveInput(parent: MessagePort, { messages, ...memory }: PortThreadData): void {
  const grant = requestPriority('prompt')
  const engineWakeup = new Wakeup(memory.engineWakeup)
  const heartbeat = new Heartbeat(memory.heartbeat)
  const beating = setInterval(() => heartbeat.beat(), BEAT_MS)
  const tellEngine = (message: FromPortThread): void => {
    messages.postMessage(message)
    engineWakeup.notify()
  }
  const input = new InputPort({
    onMidi: (bytes, time) => tellEngine({ type: 'midi', bytes, time }),
    onProblem: (text) => tellEngine({ type: 'problem', text }),
    onOpening: (isOpening) => heartbeat.beat(isOpening),
  })

  function handle(message: ToPortThread): void {
    if (message.type === 'close') {
      clearInterval(beating)
      for (const port of [messages, parent]) port.off('message', handle).unref()
      return input.listenTo(undefined)
    }
    if (message.type === 'reconnect') input.reconnect()
    else {
      const { name, listed, isWanted, wantsSysEx } = message.order
      input.listenTo(isWanted ? listed.find((port) => port.name === name) : undefined, wantsSysEx)
    }
    tellEngine({ type: 'ready', grant })
  }

  // A thread that ends closes its handles: see `abandon`. One that has been abandoned keeps the thread alive.
  process.on('uncaughtException', (error) => console.error(error))
  for (const port of [messages, parent]) port.on('message', handle)
}
