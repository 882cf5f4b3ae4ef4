/** Evenly spread in [0, 1), and the same for the same seed. */
export function seededRandom(seed: number) {
  let count = Math.imul(seed, 0x9e3779b1)
  return () => {
    count = (count + 0x6d2b79f5) | 0
    const mixed = Math.imul(count ^ (count >>> 16), 0x85ebca6b)
    const remixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35)
    return ((remixed ^ (remixed >>> 16)) >>> 0) / 2 ** 32
  }
}
