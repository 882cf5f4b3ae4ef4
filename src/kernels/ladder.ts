import * as layout from '../core/sound/kernels/layout'
import { add, addProduct, all, multiply, subtract, upperPair } from './vectors'

// A filter has to take its frames in order, so here the four lanes are four voices. These are their slots.
let first = 0
let second = 0
let third = 0
let fourth = 0

function gather(offset: i32, index: i32): v128 {
  const at = offset + 4 * index
  return f32x4(load<f32>(first + at), load<f32>(second + at), load<f32>(third + at), load<f32>(fourth + at))
}

function keep(index: i32, values: v128): void {
  const at = layout.STATE + 4 * index
  v128.store32_lane(first + at, values, 0)
  v128.store32_lane(second + at, values, 1)
  v128.store32_lane(third + at, values, 2)
  v128.store32_lane(fourth + at, values, 3)
}

function readPair(a: i32, b: i32): v128 {
  return f32x4.demote_f64x2_zero(v128.load64_lane(b, v128.load64_zero(a), 1))
}

function writePair(a: i32, b: i32, pair: v128): void {
  v128.store64_lane(a, pair, 0)
  v128.store64_lane(b, pair, 1)
}

function rampAt(ramp: i32, toCome: v128): v128 {
  return addProduct(
    v128.load(layout.LANE_RAMPS + 32 * ramp),
    v128.load(layout.LANE_RAMPS + 32 * ramp + 16),
    toCome,
  )
}

function filterFour(frames: i32, remaining: i32): void {
  for (let ramp = 0; ramp < 8; ramp++) {
    const to = gather(layout.TO, ramp)
    v128.store(layout.LANE_RAMPS + 32 * ramp, to)
    v128.store(layout.LANE_RAMPS + 32 * ramp + 16, subtract(gather(layout.FROM, ramp), to))
  }
  let dampedSpeed = gather(layout.STATE, layout.DAMPED_SPEED)
  let damped = gather(layout.STATE, layout.DAMPED_OUTPUT)
  let ringingSpeed = gather(layout.STATE, layout.RINGING_SPEED)
  let ringing = gather(layout.STATE, layout.RINGING_OUTPUT)
  let lastRoot = f32x4.max(all(1), gather(layout.STATE, layout.LAST_ROOT))
  let dc = gather(layout.STATE, layout.DC)
  let energy = gather(layout.STATE, layout.ENERGY)
  let toCome = all(f32(remaining) / f32(layout.BLOCK))
  // Locals stay in registers.
  const a = first
  const b = second
  const c = third
  const d = fourth
  for (let at = layout.SAMPLES; at < layout.SAMPLES + 8 * frames; at += 8) {
    toCome = subtract(toCome, all(1 / f32(layout.BLOCK)))
    const samples = f32x4.shuffle(readPair(a + at, b + at), readPair(c + at, d + at), 0, 1, 4, 5)
    const input = multiply(samples, rampAt(layout.INPUT_GAIN, toCome))

    // Each pair of poles is a mass on a spring, which pulls it towards its input.
    let spring = rampAt(layout.DAMPED_SPRING, toCome)
    dampedSpeed = multiply(dampedSpeed, rampAt(layout.DAMPED_KEPT, toCome))
    dampedSpeed = addProduct(dampedSpeed, spring, subtract(input, damped))
    damped = addProduct(damped, spring, dampedSpeed)
    const last = ringing
    spring = rampAt(layout.RINGING_SPRING, toCome)
    ringingSpeed = multiply(ringingSpeed, rampAt(layout.RINGING_KEPT, toCome))
    ringingSpeed = addProduct(ringingSpeed, spring, subtract(damped, ringing))
    ringing = addProduct(ringing, spring, ringingSpeed)
    const square = multiply(ringing, ringing)
    energy = add(energy, square)

    // The curve x / √(1 + x²), averaged between one sample and the next, which takes out much of its aliasing.
    const root = f32x4.sqrt(addProduct(all(1), rampAt(layout.SQUARED_DRIVE, toCome), square))
    const saturated = f32x4.div(add(ringing, last), add(root, lastRoot))
    lastRoot = root
    // Saturating a lopsided wave leaves DC.
    const output = subtract(multiply(saturated, rampAt(layout.MAKE_UP, toCome)), dc)
    dc = addProduct(dc, output, rampAt(layout.DC_RATE, toCome))

    writePair(a + at, b + at, f64x2.promote_low_f32x4(output))
    writePair(c + at, d + at, upperPair(output))
  }
  keep(layout.DAMPED_SPEED, dampedSpeed)
  keep(layout.DAMPED_OUTPUT, damped)
  keep(layout.RINGING_SPEED, ringingSpeed)
  keep(layout.RINGING_OUTPUT, ringing)
  keep(layout.LAST_ROOT, lastRoot)
  keep(layout.DC, dc)
  keep(layout.ENERGY, energy)
}

function queued(index: i32, count: i32): i32 {
  return index < count ? load<i32>(4 * index) : layout.EMPTY_SLOT
}

/** Filters and saturates the samples of the queued slots in place. `remaining` is the rest of the block. */
export function filterQueue(count: i32, frames: i32, remaining: i32): void {
  for (let index = 0; index < count; index += 4) {
    first = queued(index, count)
    second = queued(index + 1, count)
    third = queued(index + 2, count)
    fourth = queued(index + 3, count)
    filterFour(frames, remaining)
  }
}
