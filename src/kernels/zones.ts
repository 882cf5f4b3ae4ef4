import * as layout from '../core/sound/kernels/layout'
import { add, addProduct, all, foldPair, multiply, subtract, sumLanes } from './vectors'

/** Keeps a filter that is fed silence away from the slow, tiny numbers. */
const DENORMAL_GUARD: f32 = 1e-18

/** A ramp's value when so many frames of the span are still to come. */
function rampAt(ramp: i32, toCome: i32): v128 {
  return subtract(v128.load(ramp), multiply(stepOf(ramp), all(f32(toCome))))
}

function stepOf(ramp: i32): v128 {
  return v128.load(ramp + 16)
}

/** Puts `count` frames from the cache into a window, as floats. It may write up to seven more. */
export function fillWindow(from: i32, to: i32, count: i32, frameBytes: i32): void {
  const end = to + 4 * count
  if (frameBytes == 4) for (; to < end; to += 16, from += 16) v128.store(to, v128.load(from))
  else
    for (; to < end; to += 32, from += 16) {
      v128.store(to, f32x4.convert_i32x4_s(v128.load16x4_s(from)))
      v128.store(to, f32x4.convert_i32x4_s(v128.load16x4_s(from, 8)), 16)
    }
}

/** Works out where each frame's taps lie in its window, and its weights in their table, for the four lanes at once. */
function locate(frames: i32): void {
  const step = v128.load(layout.ZONE_STEP)
  let position = v128.load(layout.ZONE_FRACTION)
  for (let at = 0; at < 16 * frames; at += 16) {
    const frame = i32x4.shr_u(position, layout.FRACTION_BITS)
    const phase = i32x4.shr_u(i32x4.shl(position, 32 - layout.FRACTION_BITS), 32 - layout.PHASE_BITS)
    v128.store(at, i32x4.shl(frame, 2), layout.ZONE_TAPS_AT)
    v128.store(at, i32x4.shl(phase, 4), layout.ZONE_WEIGHTS_AT)
    position = i32x4.add(position, step)
  }
}

/** Four frames of a window, each times its weight. */
function weigh(taps: v128, weightsAt: i32): v128 {
  return multiply(taps, v128.load(weightsAt, layout.ZONE_WEIGHTS))
}

/** Each lane is written out, since an offset is free only if it is a constant. */
function interpolate(at: i32): v128 {
  const a = v128.load(load<i32>(at, layout.ZONE_TAPS_AT), layout.ZONE_WINDOWS)
  const b = v128.load(load<i32>(at, layout.ZONE_TAPS_AT + 4), layout.ZONE_WINDOWS + layout.WINDOW_BYTES)
  const early = foldPair(
    weigh(a, load<i32>(at, layout.ZONE_WEIGHTS_AT)),
    weigh(b, load<i32>(at, layout.ZONE_WEIGHTS_AT + 4)),
  )
  const c = v128.load(load<i32>(at, layout.ZONE_TAPS_AT + 8), layout.ZONE_WINDOWS + 2 * layout.WINDOW_BYTES)
  const d = v128.load(load<i32>(at, layout.ZONE_TAPS_AT + 12), layout.ZONE_WINDOWS + 3 * layout.WINDOW_BYTES)
  const late = foldPair(
    weigh(c, load<i32>(at, layout.ZONE_WEIGHTS_AT + 8)),
    weigh(d, load<i32>(at, layout.ZONE_WEIGHTS_AT + 12)),
  )
  return add(i64x2.shuffle(early, late, 0, 2), i64x2.shuffle(early, late, 1, 3))
}

function interpolateAll(frames: i32): void {
  for (let at = 0; at < 16 * frames; at += 16)
    v128.store(at, inline.always(interpolate(at)), layout.ZONE_SAMPLES)
  // A filter that is not heard rests on the last frame, so that it can come in without a click.
  v128.store(layout.ZONE_BAND, all(0))
  v128.store(layout.ZONE_LOW, v128.load(16 * (frames - 1), layout.ZONE_SAMPLES))
}

// The filter's coefficients, and their steps for each frame.
const KEPT = layout.ZONE_COEFFICIENTS
const COUPLING = KEPT + 16
const SPRING = COUPLING + 16
const STEPS = 48

/** A filter that is not heard gets those that make it follow its input at once. */
function tuneFilter(at: i32, tangent: v128, heard: v128): void {
  const scale = f32x4.div(all(2), addProduct(all(1), tangent, add(tangent, v128.load(layout.ZONE_DAMPING))))
  const coupling = v128.and(multiply(scale, tangent), heard)
  v128.store(at + KEPT, v128.and(subtract(scale, all(1)), heard))
  v128.store(at + COUPLING, coupling)
  v128.store(at + SPRING, v128.bitselect(multiply(coupling, tangent), all(1), heard))
}

/**
 * Interpolates, and runs the low-pass of `TwoPole`: the one goes on while the other waits for its last result. A sweep
 * takes the coefficients in a straight line between two stable filters, and so is stable all the way.
 */
function filterAll(frames: i32, heard: v128, sweeps: bool): void {
  tuneFilter(0, rampAt(layout.ZONE_TANGENT, frames), heard)
  if (sweeps) {
    tuneFilter(STEPS, rampAt(layout.ZONE_TANGENT, 0), heard)
    for (let at = KEPT; at <= SPRING; at += 16)
      v128.store(at, f32x4.div(subtract(v128.load(at, STEPS), v128.load(at)), all(f32(frames))), STEPS)
  }
  const guard = v128.and(all(DENORMAL_GUARD), heard)
  const share = v128.bitselect(all(0.5), all(1), heard)
  let kept = v128.load(KEPT)
  let coupling = v128.load(COUPLING)
  let spring = v128.load(SPRING)
  let band = v128.load(layout.ZONE_BAND)
  let low = v128.load(layout.ZONE_LOW)
  for (let at = 0; at < 16 * frames; at += 16) {
    if (sweeps) {
      kept = add(kept, v128.load(KEPT + STEPS))
      coupling = add(coupling, v128.load(COUPLING + STEPS))
      spring = add(spring, v128.load(SPRING + STEPS))
    }
    const pull = subtract(add(inline.always(interpolate(at)), guard), low)
    const change = addProduct(multiply(coupling, band), spring, pull)
    band = addProduct(multiply(kept, band), coupling, pull)
    v128.store(at, addProduct(low, share, change), layout.ZONE_SAMPLES)
    low = add(low, change)
  }
  v128.store(layout.ZONE_BAND, band)
  v128.store(layout.ZONE_LOW, low)
}

function attack(frames: i32): void {
  let rise = rampAt(layout.ZONE_RISE, frames)
  for (let at = 0; at < 16 * frames; at += 16) {
    rise = add(rise, stepOf(layout.ZONE_RISE))
    v128.store(
      at,
      multiply(v128.load(at, layout.ZONE_SAMPLES), f32x4.pmin(rise, all(1))),
      layout.ZONE_SAMPLES,
    )
  }
}

/** From the last frame back, so that a ramp to silence ends on exactly that. */
function mixInto(sums: i32, ramp: i32, frames: i32, used: v128): void {
  let gain = v128.and(v128.load(ramp), used)
  const step = v128.and(stepOf(ramp), used)
  if (!v128.any_true(v128.or(gain, step))) return
  for (let at = 16 * (frames - 1); at >= 0; at -= 16) {
    v128.store(sums + at, addProduct(v128.load(sums + at), v128.load(at, layout.ZONE_SAMPLES), gain))
    gain = subtract(gain, step)
  }
}

/** Plays the first `lanes` of four voices for the last `frames` of a span, and adds them to the mix. */
export function renderZones(lanes: i32, frames: i32): void {
  const used = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(lanes))
  const heard = v128.and(v128.load(layout.ZONE_FILTERS), used)
  locate(frames)
  if (!v128.any_true(heard)) interpolateAll(frames)
  else if (v128.any_true(v128.and(stepOf(layout.ZONE_TANGENT), heard)))
    inline.always(filterAll(frames, heard, true))
  else inline.always(filterAll(frames, heard, false))
  if (v128.any_true(v128.and(f32x4.lt(rampAt(layout.ZONE_RISE, frames), all(1)), used))) attack(frames)
  inline.always(mixInto(layout.ZONE_MID_MIX, layout.ZONE_MID, frames, used))
  inline.always(mixInto(layout.ZONE_SIDE_MIX, layout.ZONE_SIDE, frames, used))
}

/** Adds up the lanes of the mix, and empties it. */
export function sumZones(frames: i32): void {
  inline.always(sumLanes(layout.ZONE_MID_MIX, layout.ZONE_MID_SUM, frames))
  inline.always(sumLanes(layout.ZONE_SIDE_MIX, layout.ZONE_SIDE_SUM, frames))
}

/** Fills the table, once. The weights are those of a Catmull-Rom spline. */
export function prepareZones(): void {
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
