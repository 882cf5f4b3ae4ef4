/** Numbers in [0, 1): a Weyl sequence through MurmurHash3's finaliser. It also runs inside the sandbox. */
export function seededRandom(seed: number): () => number {
  let state = Math.imul(seed, 0x2c9277b5)
  return () => {
    state = (state + 0x9e3779b9) | 0
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b)
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35)
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32
  }
}
