// The hottest loops of the sound, in AssemblyScript with SIMD. After a change, run:
// npx tsx scripts/build-kernels.ts
export { renderBass } from './bass'
export { driveQueue } from './drive'
export { preparePiano, renderPiano } from './piano'
export { reverberate } from './reverb'
export { limit, mixReturn, mixStrip } from './mixer'
export { fillWindow, prepareZones, renderZones, sumZones } from './zones'
