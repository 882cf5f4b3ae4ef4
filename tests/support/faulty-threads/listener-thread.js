// A listener's thread as it is built, with an addon that goes wrong on CC 102 of channel 6.
import { Input } from '@julusian/midi/lazy'
import { sleepInC, slowToOpen } from './sleep-in-c.js'

const { emit } = Input.prototype
Input.prototype.emit = function (event, deltaTime, bytes) {
  if (event !== 'message' || bytes[0] !== 0xb5 || bytes[1] !== 102) return emit.apply(this, arguments)
  setImmediate(() => {
    if (bytes[2] === 1) process.exit(3)
    if (bytes[2] === 4) sleepInC(3600)
    throw new Error('a test tripped it')
  })
}
slowToOpen(Input)
await import('../../../out/main/listener-thread.js')
