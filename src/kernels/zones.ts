import * as layout from '../core/sound/kernels/layout'
import { add, addProduct, all, multiply, subtract } from './vectors'

// Each step has a short loop of its own, so that the processor can work on several frames at once. A step that is
// left out would have changed nothing, so a voice sounds the same whatever is in the lanes beside it.

/** Keeps a filter that is fed silence away from the slow, tiny numbers. */
const DENORMAL_GUARD: f32 = 1e-18

/** A ramp's value when so many frames of the span are still to come. */
function rampAt(ramp: i32, toCome: v128): v128 {
  return subtract(v128.load(ramp), multiply(v128.load(ramp + 16), toCome))
}

function toComeAfter(at: i32): v128 {
  return v128.load(at, layout.ZONE_COUNTDOWN)
}

/** Four frames of a window, each times its weight at this position. */
function weighTaps(window: i32, position: u32): v128 {
  const phase =
    (position >> (layout.FRACTION_BITS - layout.PHASE_BITS - 4)) & (((1 << layout.PHASE_BITS) - 1) << 4)
  return multiply(
    v128.load(window + ((position >> layout.FRACTION_BITS) << 2)),
    v128.load(phase, layout.ZONE_WEIGHTS),
  )
}

function interpolate(frames: i32): void {
  let a = load<u32>(layout.ZONE_FRACTION)
  let b = load<u32>(layout.ZONE_FRACTION + 4)
  let c = load<u32>(layout.ZONE_FRACTION + 8)
  let d = load<u32>(layout.ZONE_FRACTION + 12)
  for (let at = 0; at < 16 * frames; at += 16) {
    const first = inline.always(weighTaps(layout.ZONE_WINDOWS, a))
    const second = inline.always(weighTaps(layout.ZONE_WINDOWS + layout.WINDOW_BYTES, b))
    const third = inline.always(weighTaps(layout.ZONE_WINDOWS + 2 * layout.WINDOW_BYTES, c))
    const fourth = inline.always(weighTaps(layout.ZONE_WINDOWS + 3 * layout.WINDOW_BYTES, d))
    const early = foldPair(first, second)
    const late = foldPair(third, fourth)
    v128.store(
      at,
      add(i64x2.shuffle(early, late, 0, 2), i64x2.shuffle(early, late, 1, 3)),
      layout.ZONE_SAMPLES,
    )
    a += load<u32>(layout.ZONE_STEP)
    b += load<u32>(layout.ZONE_STEP + 4)
    c += load<u32>(layout.ZONE_STEP + 8)
    d += load<u32>(layout.ZONE_STEP + 12)
  }
}

/** Lanes 0 and 2 add up to the sum of `a`, and lanes 1 and 3 to that of `b`. */
function foldPair(a: v128, b: v128): v128 {
  return add(f32x4.shuffle(a, b, 0, 4, 1, 5), f32x4.shuffle(a, b, 2, 6, 3, 7))
}

/** The low-pass of `TwoPole`. */
function filter(frames: i32, countdown: i32, heard: v128, sweeps: bool): void {
  const one = all(1)
  const guard = all(DENORMAL_GUARD)
  const damping = v128.load(layout.ZONE_DAMPING)
  let bandState = v128.load(layout.ZONE_BAND)
  let lowState = v128.load(layout.ZONE_LOW)
  let kept = one
  let coupling = one
  let spring = one
  for (let at = 0; at < 16 * frames; at += 16) {
    if (sweeps || at == 0) {
      const tangent = rampAt(layout.ZONE_TANGENT, toComeAfter(countdown + at))
      const scale = f32x4.div(all(2), addProduct(one, tangent, add(tangent, damping)))
      kept = subtract(scale, one)
      coupling = multiply(scale, tangent)
      spring = multiply(coupling, tangent)
    }
    const sample = v128.load(at, layout.ZONE_SAMPLES)
    const pull = subtract(add(sample, guard), lowState)
    const next = addProduct(addProduct(lowState, coupling, bandState), spring, pull)
    bandState = addProduct(multiply(kept, bandState), coupling, pull)
    v128.store(
      at,
      v128.bitselect(multiply(all(0.5), add(lowState, next)), sample, heard),
      layout.ZONE_SAMPLES,
    )
    lowState = next
  }
  v128.store(layout.ZONE_BAND, bandState)
  v128.store(layout.ZONE_LOW, lowState)
}

/** A filter that is not heard rests on the last frame, so that it can come in without a click. */
function restFilters(frames: i32, heard: v128): void {
  const last = v128.load(16 * (frames - 1), layout.ZONE_SAMPLES)
  v128.store(layout.ZONE_BAND, v128.and(v128.load(layout.ZONE_BAND), heard))
  v128.store(layout.ZONE_LOW, v128.bitselect(v128.load(layout.ZONE_LOW), last, heard))
}

function attack(frames: i32, countdown: i32): void {
  for (let at = 0; at < 16 * frames; at += 16) {
    const rise = f32x4.pmin(rampAt(layout.ZONE_RISE, toComeAfter(countdown + at)), all(1))
    v128.store(at, multiply(v128.load(at, layout.ZONE_SAMPLES), rise), layout.ZONE_SAMPLES)
  }
}

function mixInto(sums: i32, gain: i32, frames: i32, countdown: i32, used: v128): void {
  const target = v128.and(v128.load(gain), used)
  const step = v128.and(v128.load(gain + 16), used)
  if (!v128.any_true(v128.or(target, step))) return
  for (let at = 0; at < 16 * frames; at += 16) {
    const now = subtract(target, multiply(step, toComeAfter(countdown + at)))
    v128.store(sums + at, addProduct(v128.load(sums + at), v128.load(at, layout.ZONE_SAMPLES), now))
  }
}

/** Plays the first `lanes` of four voices for the last `frames` of a span, and adds them to the mix. */
export function renderZones(lanes: i32, frames: i32): void {
  const used = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(lanes))
  const countdown = 16 * (layout.SPAN - frames)
  const heard = v128.and(v128.load(layout.ZONE_FILTERS), used)
  interpolate(frames)
  if (v128.any_true(v128.and(v128.load(layout.ZONE_TANGENT + 16), used)))
    inline.always(filter(frames, countdown, heard, true))
  else if (v128.any_true(heard)) inline.always(filter(frames, countdown, heard, false))
  restFilters(frames, heard)
  if (v128.any_true(v128.and(f32x4.lt(rampAt(layout.ZONE_RISE, all(f32(frames))), all(1)), used)))
    attack(frames, countdown)
  inline.always(mixInto(layout.ZONE_MID_MIX, layout.ZONE_MID, frames, countdown, used))
  inline.always(mixInto(layout.ZONE_SIDE_MIX, layout.ZONE_SIDE, frames, countdown, used))
}

function sumLanes(mix: i32, sums: i32, frames: i32): void {
  for (let at = 0; at < 16 * frames; at += 32) {
    const halves = foldPair(v128.load(mix + at), v128.load(mix + at + 16))
    v128.store(sums + (at >> 1), f64x2.promote_low_f32x4(add(halves, i64x2.shuffle(halves, halves, 1, 1))))
    v128.store(mix + at, all(0))
    v128.store(mix + at + 16, all(0))
  }
}

/** Adds up the lanes of the mix, and empties it. */
export function sumZones(frames: i32): void {
  inline.always(sumLanes(layout.ZONE_MID_MIX, layout.ZONE_MID_SUM, frames))
  inline.always(sumLanes(layout.ZONE_SIDE_MIX, layout.ZONE_SIDE_SUM, frames))
}

/** Fills the tables, once. The weights are those of a Catmull-Rom spline. */
export function prepareZones(): void {
  for (let frame = 0; frame < layout.SPAN; frame++)
    v128.store(16 * frame, all(f32(layout.SPAN - 1 - frame)), layout.ZONE_COUNTDOWN)
  for (let phase = 0; phase < 1 << layout.PHASE_BITS; phase++) {
    const x = all(f32(phase) / f32(1 << layout.PHASE_BITS))
    const high = addProduct(f32x4(1, -2.5, 2, -0.5), x, f32x4(-0.5, 1.5, -1.5, 0.5))
    v128.store(
      16 * phase,
      addProduct(f32x4(0, 1, 0, 0), x, addProduct(f32x4(-0.5, 0, 0.5, 0), x, high)),
      layout.ZONE_WEIGHTS,
    )
  }
}
