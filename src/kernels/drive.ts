import * as layout from '../core/sound/kernels/layout'
import { keep, rampAt, state } from './lanes'
import { add, addProduct, all, multiply, subtract } from './vectors'

// Saturation makes harmonics far above half the sample rate, which would fold back as tones of no key. So it runs at
// a multiple of that rate. Each doubling and halving is a half-band filter made of two chains of all-passes, one for
// the early sample of a pair and one for the late. Such a filter delays the sound by only a few samples.
//
// The stages are passes over a buffer, with their state in locals: that keeps it in registers.

/** Room for a block at twice and at four or eight times the rate. */
const NARROW = memory.data(4 * 16 * layout.BLOCK, 16)
const WIDE = memory.data(8 * 16 * layout.BLOCK, 16)

function coefficient(index: i32): v128 {
  return v128.load(layout.LANE_COEFFICIENTS + 16 * index)
}

/** One sample through the all-pass with this coefficient. `side` is `UP` or `DOWN`. */
function allPass(input: v128, index: i32, side: i32): v128 {
  const held = state(side + index)
  const change = multiply(coefficient(index), subtract(input, held))
  keep(side + index, add(input, change))
  return add(held, change)
}

/** The steep filter, next to the sample rate itself, has three all-passes in a chain. */
function chain(input: v128, index: i32, side: i32): v128 {
  const once = inline.always(allPass(input, index, side))
  return inline.always(allPass(inline.always(allPass(once, index + 2, side)), index + 4, side))
}

function doubleSteeply(to: usize, frames: i32): void {
  for (let at = 0; at < 16 * frames; at += 16) {
    const input = v128.load(at, layout.LANE_SAMPLES)
    v128.store(to + 2 * at, inline.always(chain(input, layout.TWICE, layout.UP)))
    v128.store(to + 2 * at, inline.always(chain(input, layout.TWICE + 1, layout.UP)), 16)
  }
}

function halveSteeply(from: usize, frames: i32): void {
  for (let at = 0; at < 16 * frames; at += 16) {
    const early = inline.always(chain(v128.load(from + 2 * at), layout.TWICE + 1, layout.DOWN))
    const late = inline.always(chain(v128.load(from + 2 * at, 16), layout.TWICE, layout.DOWN))
    v128.store(at, add(early, late), layout.LANE_SAMPLES)
  }
}

function double(from: usize, to: usize, count: i32, stage: i32): void {
  const earlyShare = coefficient(stage)
  const lateShare = coefficient(stage + 1)
  let early = state(layout.UP + stage)
  let late = state(layout.UP + stage + 1)
  for (let at = 0; at < 16 * count; at += 16) {
    const input = v128.load(from + at)
    const earlyChange = multiply(earlyShare, subtract(input, early))
    const lateChange = multiply(lateShare, subtract(input, late))
    v128.store(to + 2 * at, add(early, earlyChange))
    v128.store(to + 2 * at, add(late, lateChange), 16)
    early = add(input, earlyChange)
    late = add(input, lateChange)
  }
  keep(layout.UP + stage, early)
  keep(layout.UP + stage + 1, late)
}

/** In place. Like `halveSteeply`, it doubles the level. */
function halve(samples: usize, count: i32, stage: i32): void {
  const earlyShare = coefficient(stage + 1)
  const lateShare = coefficient(stage)
  let early = state(layout.DOWN + stage + 1)
  let late = state(layout.DOWN + stage)
  for (let at = 0; at < 16 * count; at += 16) {
    const earlyInput = v128.load(samples + 2 * at)
    const lateInput = v128.load(samples + 2 * at, 16)
    const earlyChange = multiply(earlyShare, subtract(earlyInput, early))
    const lateChange = multiply(lateShare, subtract(lateInput, late))
    v128.store(samples + at, add(add(early, earlyChange), add(late, lateChange)))
    early = add(earlyInput, earlyChange)
    late = add(lateInput, lateChange)
  }
  keep(layout.DOWN + stage + 1, early)
  keep(layout.DOWN + stage, late)
}

/** The curve x / √(1 + x²), averaged between one sample and the next, which takes out more of the aliasing. */
function saturate(frames: i32, remaining: i32, factor: i32): void {
  const one = all(1)
  const step = all(1 / f32(factor * layout.BLOCK))
  let toCome = all(f32(remaining) / f32(layout.BLOCK))
  let last = state(layout.LAST_INPUT)
  let lastRoot = f32x4.max(one, state(layout.LAST_ROOT))
  for (let at = WIDE; at < WIDE + 16 * factor * frames; at += 16) {
    toCome = subtract(toCome, step)
    const input = v128.load(at)
    const root = f32x4.sqrt(addProduct(one, rampAt(layout.SQUARED_DRIVE, toCome), multiply(input, input)))
    v128.store(at, f32x4.div(add(input, last), add(root, lastRoot)))
    last = input
    lastRoot = root
  }
  keep(layout.LAST_INPUT, last)
  keep(layout.LAST_ROOT, lastRoot)
}

/** A half-band filter lets through a little of what lies just above half the sample rate. This removes it. */
function lowPass(frames: i32, section: i32): void {
  const gain = coefficient(layout.LOW_PASS + 3 * section)
  const nearFeedback = coefficient(layout.LOW_PASS + 3 * section + 1)
  const farFeedback = coefficient(layout.LOW_PASS + 3 * section + 2)
  let near = state(layout.SMOOTHING + 2 * section)
  let far = state(layout.SMOOTHING + 2 * section + 1)
  for (let at = 0; at < 16 * frames; at += 16) {
    const input = multiply(gain, v128.load(at, layout.LANE_SAMPLES))
    const output = add(input, near)
    near = addProduct(add(far, add(input, input)), nearFeedback, output)
    far = addProduct(input, farFeedback, output)
    v128.store(at, output, layout.LANE_SAMPLES)
  }
  keep(layout.SMOOTHING + 2 * section, near)
  keep(layout.SMOOTHING + 2 * section + 1, far)
}

/** Rounds off the top octave of the bass, in the place of the second `lowPass`. */
function average(frames: i32): void {
  const half = all(0.5)
  let last = state(layout.SMOOTHING + 2)
  for (let at = 0; at < 16 * frames; at += 16) {
    const input = v128.load(at, layout.LANE_SAMPLES)
    v128.store(at, multiply(half, add(input, last)), layout.LANE_SAMPLES)
    last = input
  }
  keep(layout.SMOOTHING + 2, last)
}

/** Restores the level, and removes the DC that saturating a lopsided wave leaves. */
function makeUp(frames: i32, remaining: i32, factor: i32): void {
  const scale = all(1 / f32(factor))
  const rate = rampAt(layout.DC_RATE, all(0))
  let toCome = all(f32(remaining) / f32(layout.BLOCK))
  let dc = state(layout.DC)
  for (let at = 0; at < 16 * frames; at += 16) {
    toCome = subtract(toCome, all(1 / f32(layout.BLOCK)))
    const gain = multiply(scale, rampAt(layout.MAKE_UP, toCome))
    const output = subtract(multiply(v128.load(at, layout.LANE_SAMPLES), gain), dc)
    dc = addProduct(dc, output, rate)
    v128.store(at, output, layout.LANE_SAMPLES)
  }
  keep(layout.DC, dc)
}

/** Four times the rate is enough for a saw behind a low-pass filter. */
export function driveFilteredLanes(frames: i32, remaining: i32): void {
  doubleSteeply(NARROW, frames)
  double(NARROW, WIDE, 2 * frames, layout.FOUR_TIMES)
  saturate(frames, remaining, 4)
  halve(WIDE, 2 * frames, layout.FOUR_TIMES)
  halveSteeply(WIDE, frames)
  lowPass(frames, 0)
  average(frames)
  makeUp(frames, remaining, 4)
}

/** For any sound. */
export function driveLanes(frames: i32, remaining: i32): void {
  doubleSteeply(WIDE, frames)
  double(WIDE, NARROW, 2 * frames, layout.FOUR_TIMES)
  double(NARROW, WIDE, 4 * frames, layout.EIGHT_TIMES)
  saturate(frames, remaining, 8)
  halve(WIDE, 4 * frames, layout.EIGHT_TIMES)
  halve(WIDE, 2 * frames, layout.FOUR_TIMES)
  halveSteeply(WIDE, frames)
  lowPass(frames, 0)
  lowPass(frames, 1)
  makeUp(frames, remaining, 8)
}
