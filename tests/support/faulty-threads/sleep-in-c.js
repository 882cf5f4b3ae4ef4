import koffi from 'koffi'

/** Like a driver's hang, and unlike `Atomics.wait`, it is not ended by terminating its thread. */
export const sleepInC = koffi.load(null).func('int sleep(int)')
