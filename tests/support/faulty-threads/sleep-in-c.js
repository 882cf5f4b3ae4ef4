import koffi from 'koffi'

/** Like a driver's hang, and unlike `Atomics.wait`, it is not ended by terminating its thread. */
export const sleepInC = koffi.load(null).func('int sleep(int)')

/** A port with "Slow" in its name takes longer to open than a thread may hang. */
export function slowToOpen(Handle) {
  const { openPort } = Handle.prototype
  Handle.prototype.openPort = function (index) {
    if (this.getPortName(index).includes('Slow')) sleepInC(4)
    return openPort.call(this, index)
  }
}
