import * as layout from '../core/sound/kernels/layout'
import { addProduct, all, subtract, upperPair } from './vectors'

// A filter has to take its frames in order, so its four lanes are four voices. These are their slots.
let first = 0
let second = 0
let third = 0
let fourth = 0

function queued(at: i32, end: i32): i32 {
  return at < end ? load<i32>(at) : layout.EMPTY_SLOT
}

function gather(at: i32): v128 {
  return f32x4(load<f32>(first + at), load<f32>(second + at), load<f32>(third + at), load<f32>(fourth + at))
}

function readPair(a: i32, b: i32): v128 {
  return f32x4.demote_f64x2_zero(v128.load64_lane(b, v128.load64_zero(a), 1))
}

function writePair(a: i32, b: i32, pair: v128): void {
  v128.store64_lane(a, pair, 0)
  v128.store64_lane(b, pair, 1)
}

/** Lays four voices side by side, from this place in a queue on, with so many ramps and words of state. */
export function loadLanes(place: i32, end: i32, ramps: i32, words: i32): void {
  first = queued(place, end)
  second = queued(place + 4, end)
  third = queued(place + 8, end)
  fourth = queued(place + 12, end)
  for (let ramp = 0; ramp < ramps; ramp++) {
    const to = gather(layout.TO + 4 * ramp)
    v128.store(32 * ramp, to, layout.LANE_RAMPS)
    v128.store(32 * ramp + 16, subtract(gather(layout.FROM + 4 * ramp), to), layout.LANE_RAMPS)
  }
  for (let word = 0; word < words; word++) keep(word, gather(layout.STATE + 4 * word))
}

export function storeState(words: i32): void {
  for (let word = 0; word < words; word++) {
    const at = layout.STATE + 4 * word
    const values = state(word)
    v128.store32_lane(first + at, values, 0)
    v128.store32_lane(second + at, values, 1)
    v128.store32_lane(third + at, values, 2)
    v128.store32_lane(fourth + at, values, 3)
  }
}

export function loadSamples(frames: i32): void {
  // Locals stay in registers.
  const a = first
  const b = second
  const c = third
  const d = fourth
  for (let at = 0; at < 8 * frames; at += 8) {
    const samples = f32x4.shuffle(readPair(a + at, b + at), readPair(c + at, d + at), 0, 1, 4, 5)
    v128.store(2 * at, samples, layout.LANE_SAMPLES)
  }
}

export function storeSamples(frames: i32): void {
  const a = first
  const b = second
  const c = third
  const d = fourth
  for (let at = 0; at < 8 * frames; at += 8) {
    const samples = v128.load(2 * at, layout.LANE_SAMPLES)
    writePair(a + at, b + at, f64x2.promote_low_f32x4(samples))
    writePair(c + at, d + at, upperPair(samples))
  }
}

export function state(word: i32): v128 {
  return v128.load(layout.LANE_STATE + 16 * word)
}

export function keep(word: i32, values: v128): void {
  v128.store(layout.LANE_STATE + 16 * word, values)
}

/** A ramp's value when this share of the block is still to come. */
export function rampAt(ramp: i32, toCome: v128): v128 {
  return addProduct(
    v128.load(layout.LANE_RAMPS + 32 * ramp),
    v128.load(layout.LANE_RAMPS + 32 * ramp + 16),
    toCome,
  )
}

/** It is 0 in every lane, all through the block. */
export function isZero(ramp: i32): bool {
  const at = layout.LANE_RAMPS + 32 * ramp
  return !v128.any_true(v128.or(v128.load(at), v128.load(at + 16)))
}

/** The share of the block that follows a frame, from the share that followed the one before. */
export function nextToCome(toCome: v128): v128 {
  return subtract(toCome, all(1 / f32(layout.BLOCK)))
}
