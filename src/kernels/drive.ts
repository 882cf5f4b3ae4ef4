import * as layout from '../core/sound/kernels/layout'
import { keep, loadLanes, loadSamples, nextToCome, rampAt, state, storeSamples, storeState } from './lanes'
import { add, addProduct, all, multiply, subtract } from './vectors'

// Saturation makes harmonics far above half the sample rate, which would fold back as tones of no key. So it runs at
// a multiple of that rate. Each doubling and halving is a half-band filter made of two chains of all-passes, one for
// the early sample of a pair and one for the late. Such a filter delays the sound by only a few samples.
//
// Each function here takes one sample, and all are inlined into one loop. Every filter has to wait for its own last
// result, and so the processor can work on the others meanwhile.

const BLEND_FRAMES: f32 = 1024

function coefficient(index: i32): v128 {
  return v128.load(layout.LANE_COEFFICIENTS + 16 * index)
}

/** `side` is `UP` or `DOWN`. */
function allPass(input: v128, index: i32, side: i32): v128 {
  const held = state(side + index)
  const change = multiply(coefficient(index), subtract(input, held))
  keep(side + index, add(input, change))
  return add(held, change)
}

/** The steep filter, next to the sample rate itself, has three all-passes in a chain. */
function chain(input: v128, index: i32, side: i32): v128 {
  return allPass(allPass(allPass(input, index, side), index + 2, side), index + 4, side)
}

/** The curve x / √(1 + x²), averaged between one sample and the next, which takes out more of the aliasing. */
function saturate(input: v128, squaredDrive: v128, word: i32): v128 {
  const root = f32x4.sqrt(addProduct(all(1), squaredDrive, multiply(input, input)))
  const output = f32x4.div(add(input, state(word)), add(root, state(word + 1)))
  keep(word, input)
  keep(word + 1, root)
  return output
}

// Each of the next three saturates at twice the rate at which it is called, and doubles the level.

function innerPair(input: v128, squaredDrive: v128, stage: i32): v128 {
  const early = saturate(allPass(input, stage, layout.UP), squaredDrive, layout.LAST)
  const late = saturate(allPass(input, stage + 1, layout.UP), squaredDrive, layout.LAST)
  return add(allPass(early, stage + 1, layout.DOWN), allPass(late, stage, layout.DOWN))
}

function middlePair(input: v128, squaredDrive: v128, eightfold: bool): v128 {
  const stage = layout.FOUR_TIMES
  if (!eightfold) return inline.always(innerPair(input, squaredDrive, stage))
  const early = inline.always(innerPair(allPass(input, stage, layout.UP), squaredDrive, layout.EIGHT_TIMES))
  const late = inline.always(
    innerPair(allPass(input, stage + 1, layout.UP), squaredDrive, layout.EIGHT_TIMES),
  )
  return add(allPass(early, stage + 1, layout.DOWN), allPass(late, stage, layout.DOWN))
}

function outerPair(input: v128, toCome: v128, eightfold: bool): v128 {
  const stage = layout.TWICE
  const squaredDrive = rampAt(layout.SQUARED_DRIVE, toCome)
  const early = inline.always(
    middlePair(inline.always(chain(input, stage, layout.UP)), squaredDrive, eightfold),
  )
  const late = inline.always(
    middlePair(inline.always(chain(input, stage + 1, layout.UP)), squaredDrive, eightfold),
  )
  return add(
    inline.always(chain(early, stage + 1, layout.DOWN)),
    inline.always(chain(late, stage, layout.DOWN)),
  )
}

/** A half-band filter lets through a little of what lies just above half the sample rate. This removes it. */
function lowPass(sample: v128, section: i32): v128 {
  const first = layout.LOW_PASS + 3 * section
  const word = layout.SMOOTHING + 2 * section
  const input = multiply(coefficient(first), sample)
  const output = add(input, state(word))
  keep(word, addProduct(add(state(word + 1), add(input, input)), coefficient(first + 1), output))
  keep(word + 1, addProduct(input, coefficient(first + 2), output))
  return output
}

/** Restores the level, and removes the DC that saturating a lopsided wave leaves. */
function makeUp(input: v128, toCome: v128, factor: f32): v128 {
  const gain = multiply(all(1 / factor), rampAt(layout.MAKE_UP, toCome))
  const output = subtract(multiply(input, gain), state(layout.DC))
  keep(layout.DC, addProduct(state(layout.DC), output, v128.load(layout.LANE_RAMPS + 32 * layout.DC_RATE)))
  return output
}

/** Call it before the first sample. A note's state begins at 0, and no root is below 1. */
export function prepareDrive(): void {
  keep(layout.LAST + 1, f32x4.max(all(1), state(layout.LAST + 1)))
  keep(layout.PLAIN_LAST + 1, f32x4.max(all(1), state(layout.PLAIN_LAST + 1)))
}

/** For any sound, at eight times the rate. */
function drive(input: v128, toCome: v128): v128 {
  return makeUp(lowPass(lowPass(inline.always(outerPair(input, toCome, true)), 0), 1), toCome, 8)
}

/** At the sample rate itself, for a note that is too dull or too clean to alias. */
export function drivePlainly(input: v128, toCome: v128): v128 {
  return makeUp(saturate(input, rampAt(layout.SQUARED_DRIVE, toCome), layout.PLAIN_LAST), toCome, 1)
}

/** Four times the rate is enough for a saw behind a low-pass. An average of two samples rounds off its top octave. */
export function driveFiltered(input: v128, toCome: v128, blends: bool): v128 {
  const driven = lowPass(inline.always(outerPair(input, toCome, false)), 0)
  const sum = add(driven, state(layout.SMOOTHING + 2))
  keep(layout.SMOOTHING + 2, driven)
  if (!blends) return makeUp(sum, toCome, 8)
  // The square begins gently, while the filters fill.
  const blend = f32x4.min(all(1), add(state(layout.BLEND), all(1 / BLEND_FRAMES)))
  keep(layout.BLEND, blend)
  const plain = multiply(all(8), saturate(input, rampAt(layout.SQUARED_DRIVE, toCome), layout.PLAIN_LAST))
  return makeUp(addProduct(sum, subtract(all(1), multiply(blend, blend)), subtract(plain, sum)), toCome, 8)
}

/** Saturates the samples of the queue's slots in place. `remaining` is the rest of the block. */
export function driveQueue(count: i32, frames: i32, remaining: i32): void {
  for (let place = 0; place < 4 * count; place += 16) {
    loadLanes(place, 4 * count, layout.DC_RATE + 1, layout.STATE_WORDS)
    loadSamples(frames)
    prepareDrive()
    let toCome = all(f32(remaining) / f32(layout.BLOCK))
    for (let at = 0; at < 16 * frames; at += 16) {
      toCome = nextToCome(toCome)
      v128.store(at, inline.always(drive(v128.load(at, layout.LANE_SAMPLES), toCome)), layout.LANE_SAMPLES)
    }
    storeSamples(frames)
    storeState(layout.STATE_WORDS)
  }
}
