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
