// The sender's thread as it is built, with an addon that goes wrong on CC 102 of channel 6.
import { Output } from '@julusian/midi/lazy'

const { sendMessage } = Output.prototype
Output.prototype.sendMessage = function (bytes) {
  if (bytes[0] === 0xb5 && bytes[1] === 102) {
    if (bytes[2] === 1) process.exit(3)
    if (bytes[2] === 2) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)
  }
  return sendMessage.call(this, bytes)
}
await import('../../../out/main/sender-thread.js')
