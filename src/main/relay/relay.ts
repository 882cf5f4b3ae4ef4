import type { MessagePortMain, ParentPort } from 'electron'
import { PipeReader } from './pipe'

/**
 * Passes the engine's packets to the worklet, in a process of its own, since no worker thread can hold the worklet's
 * port. Each message from the main process asks for a new pipe, may bring a new port, and is answered by the address.
 */
export function runRelay(parent: ParentPort): void {
  let port: MessagePortMain | undefined
  let pipe: PipeReader | undefined
  parent.on('message', ({ ports: [newPort] }) => {
    if (newPort) {
      port?.close()
      port = newPort
      port.start()
    }
    pipe?.close()
    pipe = new PipeReader(
      (address) => parent.postMessage(address),
      (packet) => port?.postMessage(packet),
    )
  })
  // The main process starts another.
  process.on('uncaughtException', (error) => {
    console.error(error)
    pipe?.close()
    process.exit(1)
  })
}
