import * as layout from '../core/sound/kernels/layout'
import { add, addProduct, all, multiply, subtract } from './vectors'

/** Keeps a filter that is fed silence away from the slow, tiny numbers. */
const DENORMAL_GUARD: f32 = 1e-18

/** A ramp's value when so many frames of the block are still to come. */
function rampAt(ramp: i32, toCome: v128): v128 {
  return subtract(v128.load(ramp), multiply(v128.load(ramp + 16), toCome))
}

/** A Catmull-Rom spline through four frames of each lane's window. */
function interpolate(positions: v128): v128 {
  const offsets = i32x4.shl(i32x4.shr_u(positions, layout.FRACTION_BITS), 2)
  const a = v128.load(i32x4.extract_lane(offsets, 0), layout.ZONE_WINDOWS)
  const b = v128.load(i32x4.extract_lane(offsets, 1), layout.ZONE_WINDOWS + layout.WINDOW_BYTES)
  const c = v128.load(i32x4.extract_lane(offsets, 2), layout.ZONE_WINDOWS + 2 * layout.WINDOW_BYTES)
  const d = v128.load(i32x4.extract_lane(offsets, 3), layout.ZONE_WINDOWS + 3 * layout.WINDOW_BYTES)
  const earlyAb = f32x4.shuffle(a, b, 0, 4, 1, 5)
  const earlyCd = f32x4.shuffle(c, d, 0, 4, 1, 5)
  const lateAb = f32x4.shuffle(a, b, 2, 6, 3, 7)
  const lateCd = f32x4.shuffle(c, d, 2, 6, 3, 7)
  const before = i64x2.shuffle(earlyAb, earlyCd, 0, 2)
  const here = i64x2.shuffle(earlyAb, earlyCd, 1, 3)
  const next = i64x2.shuffle(lateAb, lateCd, 0, 2)
  const after = i64x2.shuffle(lateAb, lateCd, 1, 3)

  const fraction = v128.and(positions, i32x4.splat((1 << layout.FRACTION_BITS) - 1))
  const x = multiply(f32x4.convert_i32x4_s(fraction), all(1 / f32(1 << layout.FRACTION_BITS)))
  // A straight line, bent by how much the slope changes at each of its ends.
  const slope = subtract(next, here)
  const bendHere = subtract(slope, subtract(here, before))
  const bendNext = subtract(subtract(after, next), slope)
  const bend = addProduct(bendHere, x, subtract(bendNext, bendHere))
  return addProduct(here, x, addProduct(slope, addProduct(all(-0.5), x, all(0.5)), bend))
}

/** Plays the first `lanes` of four voices, and adds them to the mix. `remaining` is the rest of the block. */
export function renderZones(lanes: i32, frames: i32, remaining: i32): void {
  const used = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(lanes))
  v128.store(layout.ZONE_RISE, v128.and(v128.load(layout.ZONE_RISE), used))
  v128.store(layout.ZONE_RISE + 16, v128.and(v128.load(layout.ZONE_RISE + 16), used))
  v128.store(layout.ZONE_TANGENT + 16, v128.and(v128.load(layout.ZONE_TANGENT + 16), used))
  let positions = v128.load(layout.ZONE_FRACTION)
  let bandState = v128.load(layout.ZONE_BAND)
  let lowState = v128.load(layout.ZONE_LOW)
  let toCome = all(f32(remaining))
  for (let at = 0; at < 32 * frames; at += 32) {
    toCome = subtract(toCome, all(1))
    const sample = inline.always(interpolate(positions))
    positions = i32x4.add(positions, v128.load(layout.ZONE_STEP))

    const tangent = rampAt(layout.ZONE_TANGENT, toCome)
    const scale = f32x4.div(all(1), addProduct(all(1), tangent, add(tangent, v128.load(layout.ZONE_DAMPING))))
    const pull = subtract(add(sample, all(DENORMAL_GUARD)), lowState)
    const band = addProduct(multiply(scale, bandState), multiply(scale, tangent), pull)
    const change = multiply(tangent, band)
    const low = add(lowState, change)
    bandState = subtract(add(band, band), bandState)
    lowState = add(low, change)

    const rise = f32x4.pmin(rampAt(layout.ZONE_RISE, toCome), all(1))
    const output = multiply(v128.bitselect(low, sample, v128.load(layout.ZONE_FILTERS)), rise)
    const mid = addProduct(v128.load(at, layout.ZONE_MIX), output, rampAt(layout.ZONE_MID, toCome))
    const side = addProduct(v128.load(at, layout.ZONE_MIX + 16), output, rampAt(layout.ZONE_SIDE, toCome))
    v128.store(at, mid, layout.ZONE_MIX)
    v128.store(at, side, layout.ZONE_MIX + 16)
  }
  v128.store(layout.ZONE_BAND, bandState)
  v128.store(layout.ZONE_LOW, lowState)
}

/** Adds up the lanes of the mix, and empties it. */
export function sumZones(frames: i32): void {
  for (let at = 0; at < 32 * frames; at += 32) {
    const mid = v128.load(at, layout.ZONE_MIX)
    const side = v128.load(at, layout.ZONE_MIX + 16)
    const halves = add(f32x4.shuffle(mid, side, 0, 4, 1, 5), f32x4.shuffle(mid, side, 2, 6, 3, 7))
    const sums = add(halves, i64x2.shuffle(halves, halves, 1, 1))
    v128.store(at >> 1, f64x2.promote_low_f32x4(sums), layout.ZONE_SUMS)
    v128.store(at, all(0), layout.ZONE_MIX)
    v128.store(at, all(0), layout.ZONE_MIX + 16)
  }
}
