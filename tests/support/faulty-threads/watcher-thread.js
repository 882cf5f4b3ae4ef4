// The watcher's thread as it is built, with scans that are slow while a port has "Slow" in its name.
import { Input } from '@julusian/midi/lazy'
import { sleepInC } from './sleep-in-c.js'

const { getPortName } = Input.prototype
Input.prototype.getPortName = function (index) {
  const name = getPortName.call(this, index)
  if (name.includes('Slow')) sleepInC(1)
  return name
}
await import('../../../out/main/watcher-thread.js')
