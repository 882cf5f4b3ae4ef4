// A sender's thread as it is built, with an addon that goes wrong on CC 102 of channel 6.
import { Output } from '@julusian/midi/lazy'
import { BroadcastChannel } from 'node:worker_threads'
import { getNativeBinding } from '../../../node_modules/@julusian/midi/dist/native.js'
import { sleepInC, slowToOpen } from './sleep-in-c.js'

/** As a driver that hangs until its cable is pulled. No JavaScript runs between the two, so nothing can interrupt. */
function hangThenFail() {
  const native = new (getNativeBinding().Output)()
  sleepInC(6)
  native.sendMessage('no buffer')
}

const { sendMessage } = Output.prototype
Output.prototype.sendMessage = function (bytes) {
  if (bytes[0] === 0xb5 && bytes[1] === 102) {
    process.on('exit', () => new BroadcastChannel('sender').postMessage('ended'))
    if (bytes[2] === 1) process.exit(3)
    if (bytes[2] === 2) hangThenFail()
    if (bytes[2] === 4) sleepInC(3600)
  }
  return sendMessage.call(this, bytes)
}
slowToOpen(Output)
await import('../../../out/main/sender-thread.js')
