// Each works on four 32-bit floats at once.

export function all(value: f32): v128 {
  return f32x4.splat(value)
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b)
}

export function subtract(a: v128, b: v128): v128 {
  return f32x4.sub(a, b)
}

export function multiply(a: v128, b: v128): v128 {
  return f32x4.mul(a, b)
}

/** base + a × b */
export function addProduct(base: v128, a: v128, b: v128): v128 {
  return f32x4.add(base, f32x4.mul(a, b))
}

/** The last two of the four, as 64-bit floats. */
export function upperPair(values: v128): v128 {
  return f64x2.promote_low_f32x4(f32x4.shuffle(values, values, 2, 3, 2, 3))
}

/** Lanes 0 and 2 add up to the sum of `a`, and lanes 1 and 3 to that of `b`. */
export function foldPair(a: v128, b: v128): v128 {
  return add(f32x4.shuffle(a, b, 0, 4, 1, 5), f32x4.shuffle(a, b, 2, 6, 3, 7))
}

/** Adds up the four lanes of each frame of `mix`, as 64-bit floats, and empties it. */
export function sumLanes(mix: i32, sums: i32, frames: i32): void {
  for (let at = 0; at < 16 * frames; at += 32) {
    const halves = foldPair(v128.load(mix + at), v128.load(mix + at + 16))
    v128.store(sums + (at >> 1), f64x2.promote_low_f32x4(add(halves, i64x2.shuffle(halves, halves, 1, 1))))
    v128.store(mix + at, all(0))
    v128.store(mix + at + 16, all(0))
  }
}
