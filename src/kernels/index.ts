// The two hottest loops of the sound, in AssemblyScript with SIMD. After a change, run:
// npx tsx scripts/build-kernels.ts
export { filterQueue } from './ladder'
export { renderPiano } from './piano'
