import { BARK, BLOCK, BODY, FROM, SAMPLES, TINE, TO } from '../core/sound/kernels/layout'
import { add, addProduct, all, multiply, subtract, upperPair } from './vectors'

/** Right to −124 dB. */
function sine(cycles: v128): v128 {
  // Fold the phase into the quarter cycle on either side of zero.
  const shifted = subtract(cycles, all(0.25))
  const x = subtract(all(0.25), f32x4.abs(subtract(shifted, f32x4.nearest(shifted))))
  const square = multiply(x, x)
  const high = addProduct(all(81.340386), square, all(-70.989933))
  return multiply(x, addProduct(all(6.283164), square, addProduct(all(-41.33713), square, high)))
}

function cyclesOf(phases: v128): v128 {
  return multiply(f32x4.convert_i32x4_s(phases), all(1.0 / 4294967296.0))
}

/** A ramp's value when this share of the block is still to come. */
function rampAt(slot: i32, ramp: i32, toCome: v128): v128 {
  const to = v128.load32_splat(slot + TO + 4 * ramp)
  return addProduct(to, subtract(v128.load32_splat(slot + FROM + 4 * ramp), to), toCome)
}

/** One voice, four frames at a time. `phase` is that of the frame before, and `remaining` the rest of the block. */
export function renderPiano(
  slot: i32,
  frames: i32,
  remaining: i32,
  phase: i32,
  increment: i32,
  tineRatio: i32,
): void {
  const pinging = load<f32>(slot + FROM + 4 * TINE) != 0 || load<f32>(slot + TO + 4 * TINE) != 0
  let phases = i32x4.add(i32x4.splat(phase), i32x4.mul(i32x4.splat(increment), i32x4(1, 2, 3, 4)))
  let toCome = f32x4.div(subtract(all(f32(remaining)), f32x4(1, 2, 3, 4)), all(f32(BLOCK)))
  for (let frame = 0; frame < frames; frame += 4) {
    const cycles = cyclesOf(phases)
    const pure = inline.always(sine(cycles))
    const depth = addProduct(rampAt(slot, BODY, toCome), rampAt(slot, BARK, toCome), multiply(pure, pure))
    let carrier = addProduct(cycles, pure, depth)
    if (pinging) {
      const tine = inline.always(sine(cyclesOf(i32x4.mul(phases, i32x4.splat(tineRatio)))))
      carrier = addProduct(carrier, rampAt(slot, TINE, toCome), tine)
    }
    // Modulation at 1:1 cancels the fundamental at some depths, so the pure tone is mixed in.
    const output = add(multiply(all(0.55), pure), multiply(all(0.45), inline.always(sine(carrier))))
    v128.store(slot + SAMPLES + 8 * frame, f64x2.promote_low_f32x4(output))
    v128.store(slot + SAMPLES + 8 * frame + 16, upperPair(output))
    phases = i32x4.add(phases, i32x4.splat(4 * increment))
    toCome = subtract(toCome, all(4 / f32(BLOCK)))
  }
}
