import * as layout from '../core/sound/kernels/layout'
import { driveFiltered, drivePlainly, prepareDrive } from './drive'
import { ladder } from './ladder'
import { isZero, keep, loadLanes, nextToCome, rampAt, state, storeState } from './lanes'
import { add, addProduct, all, multiply, subtract, sumLanes } from './vectors'

/** The saw with one harmonic is a sine, of a height of 2 / π. */
const SINE = layout.SAW_BYTES
const SINE_GAIN: f32 = 1.5707964

/** Two points of a saw each, side by side. */
function readPoints(a: i32, b: i32): v128 {
  return v128.load64_lane(b, v128.load64_zero(a, layout.BASS_SAWS), 1, layout.BASS_SAWS)
}

function saw(tables: v128, phases: v128): v128 {
  const at = i32x4.add(tables, i32x4.shl(i32x4.shr_u(phases, 32 - layout.SAW_BITS), 2))
  const early = readPoints(i32x4.extract_lane(at, 0), i32x4.extract_lane(at, 1))
  const late = readPoints(i32x4.extract_lane(at, 2), i32x4.extract_lane(at, 3))
  const before = f32x4.shuffle(early, late, 0, 2, 4, 6)
  const after = f32x4.shuffle(early, late, 1, 3, 5, 7)
  const between = f32x4.convert_i32x4_s(i32x4.shr_u(i32x4.shl(phases, layout.SAW_BITS), 1))
  return addProduct(before, subtract(after, before), multiply(between, all(1.0 / 2147483648.0)))
}

/** The saw runs at twice the sub-oscillator's phase, so the two never drift apart. A saw less a later copy is a pulse. */
function oscillate(frames: i32, toCome: v128, onlySaw: bool): void {
  const tables = state(layout.SAW)
  let phases = state(layout.PHASE)
  for (let at = 0; at < 16 * frames; at += 16) {
    phases = i32x4.add(phases, state(layout.INCREMENT))
    const doubled = i32x4.shl(phases, 1)
    let sample = inline.always(saw(tables, doubled))
    if (!onlySaw) {
      toCome = nextToCome(toCome)
      const width = i32x4.trunc_sat_f32x4_s(multiply(rampAt(layout.WIDTH, toCome), all(2147483648.0)))
      const later = inline.always(saw(tables, i32x4.sub(doubled, i32x4.shl(width, 1))))
      const sub = multiply(inline.always(saw(i32x4.splat(SINE), phases)), all(SINE_GAIN))
      const added = multiply(sub, rampAt(layout.SUB, toCome))
      sample = add(sample, subtract(added, multiply(later, rampAt(layout.SHAPE, toCome))))
    }
    v128.store(at, sample, layout.LANE_SAMPLES)
  }
  keep(layout.PHASE, phases)
}

/** Filters and saturates the samples, leaves them at the voices' gain, and adds them to the mid signal. */
function sound(frames: i32, toCome: v128, plain: bool): void {
  prepareDrive()
  const blends = !i32x4.all_true(f32x4.ge(state(layout.BLEND), all(1)))
  for (let at = 0; at < 16 * frames; at += 16) {
    toCome = nextToCome(toCome)
    let sample = inline.always(ladder(v128.load(at, layout.LANE_SAMPLES), toCome))
    if (plain) sample = inline.always(drivePlainly(sample, toCome))
    else sample = inline.always(driveFiltered(sample, toCome, blends))
    sample = multiply(sample, rampAt(layout.GAIN, toCome))
    v128.store(at, sample, layout.LANE_SAMPLES)
    v128.store(at, add(v128.load(at, layout.BASS_MID_MIX), sample), layout.BASS_MID_MIX)
  }
}

function place(frames: i32, toCome: v128): void {
  for (let at = 0; at < 16 * frames; at += 16) {
    toCome = nextToCome(toCome)
    const side = multiply(v128.load(at, layout.LANE_SAMPLES), rampAt(layout.PAN, toCome))
    v128.store(at, add(v128.load(at, layout.BASS_SIDE_MIX), side), layout.BASS_SIDE_MIX)
  }
}

function playQueue(count: i32, frames: i32, toCome: v128, plain: bool): void {
  const queue = plain ? layout.PLAIN_QUEUE : 0
  const words = plain ? layout.PLAIN_WORDS : layout.STATE_WORDS
  for (let at = queue; at < queue + 4 * count; at += 16) {
    loadLanes(at, queue + 4 * count, layout.SUB + 1, words)
    if (isZero(layout.SHAPE) && isZero(layout.SUB)) inline.always(oscillate(frames, toCome, true))
    else oscillate(frames, toCome, false)
    inline.always(sound(frames, toCome, plain))
    if (!isZero(layout.PAN)) place(frames, toCome)
    storeState(words)
  }
}

/** Plays the slots of both queues, and leaves their sums. `remaining` is the rest of the block. */
export function renderBass(count: i32, plainCount: i32, frames: i32, remaining: i32): void {
  const toCome = all(f32(remaining) / f32(layout.BLOCK))
  inline.always(playQueue(count, frames, toCome, false))
  inline.always(playQueue(plainCount, frames, toCome, true))
  sumLanes(layout.BASS_MID_MIX, layout.BASS_MID_SUM, frames)
  sumLanes(layout.BASS_SIDE_MIX, layout.BASS_SIDE_SUM, frames)
}
