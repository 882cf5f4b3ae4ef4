import * as layout from '../core/sound/kernels/layout'
import { add, addProduct, all, multiply, subtract } from './vectors'

/** Modulation at 1:1 cancels the fundamental at some depths, so the pure tone is mixed in. */
const PURE_SHARE: f32 = 0.55
const CARRIER_SHARE: f32 = 0.45

/** One of `SINE_CONSTANTS`. Written out, V8 would build it anew in each turn of a loop. */
function constant(index: i32): v128 {
  return v128.load(layout.PIANO_CONSTANTS + 16 * index)
}

/** Right to −124 dB. */
function sine(cycles: v128): v128 {
  // Fold the phase into the quarter cycle on either side of zero.
  const shifted = subtract(cycles, constant(0))
  const nearest = f32x4.nearest(shifted)
  const x = subtract(constant(0), f32x4.pmax(subtract(shifted, nearest), subtract(nearest, shifted)))
  const square = multiply(x, x)
  const high = addProduct(constant(3), square, constant(4))
  return multiply(x, addProduct(constant(1), square, addProduct(constant(2), square, high)))
}

function cyclesOf(phases: v128): v128 {
  return multiply(f32x4.convert_i32x4_s(phases), all(1.0 / 4294967296.0))
}

function firstPhases(phase: i32, increment: i32): v128 {
  return i32x4.add(i32x4.splat(phase), i32x4.mul(i32x4.splat(increment), i32x4(1, 2, 3, 4)))
}

/** How far a ramp moves in four frames. */
function strideOf(slot: i32, ramp: i32): v128 {
  const span = load<f32>(slot + layout.TO + 4 * ramp) - load<f32>(slot + layout.FROM + 4 * ramp)
  return all(span * (4 / f32(layout.BLOCK)))
}

/** A ramp's values on the first four of the block's last `frames`. */
function startOf(slot: i32, ramp: i32, frames: i32): v128 {
  const strides = subtract(f32x4(0.25, 0.5, 0.75, 1), all(0.25 * f32(frames)))
  return addProduct(
    v128.load32_splat(slot + layout.TO + 4 * ramp),
    inline.always(strideOf(slot, ramp)),
    strides,
  )
}

function isOff(slot: i32, ramp: i32): bool {
  return load<f32>(slot + layout.FROM + 4 * ramp) == 0 && load<f32>(slot + layout.TO + 4 * ramp) == 0
}

/** Leaves what the tine adds to the carrier's phase. */
function strikeTine(slot: i32, frames: i32, phase: i32, increment: i32): void {
  let phases = firstPhases(phase, increment)
  let depth = startOf(slot, layout.TINE, frames)
  for (let at = 4 * (layout.BLOCK - frames); at < 4 * layout.BLOCK; at += 16) {
    v128.store(at, multiply(depth, inline.always(sine(cyclesOf(phases)))), layout.PIANO_VOICE)
    phases = i32x4.add(phases, i32x4.splat(4 * increment))
    depth = add(depth, strideOf(slot, layout.TINE))
  }
}

// What `sound` needs in each turn of its loop. Held in a local, V8 would work it out anew each time.
const TURN = 0
const TURN_SINE = 1
const TURN_COSINE = 2
const BODY_STRIDE = 3
const BARK_STRIDE = 4
const GAIN_STRIDE = 5
const CARRIER_RATIO = 6

function hold(index: i32, value: v128): void {
  v128.store(layout.PIANO_HELD + 16 * index, value)
}

function held(index: i32): v128 {
  return v128.load(layout.PIANO_HELD + 16 * index)
}

/** Leaves the voice's sound, and adds it to the mid signal. */
function sound(slot: i32, frames: i32, phase: i32, increment: i32, pinging: bool): void {
  // Turning a point round a circle is a cheaper sine, and stays right to −100 dB for a block.
  hold(TURN, cyclesOf(i32x4.splat(4 * increment)))
  hold(TURN_SINE, inline.always(sine(held(TURN))))
  hold(TURN_COSINE, inline.always(sine(add(held(TURN), all(0.25)))))
  hold(BODY_STRIDE, inline.always(strideOf(slot, layout.BODY)))
  hold(BARK_STRIDE, inline.always(strideOf(slot, layout.BARK)))
  hold(GAIN_STRIDE, multiply(inline.always(strideOf(slot, layout.GAIN)), all(PURE_SHARE)))
  hold(CARRIER_RATIO, all(CARRIER_SHARE / PURE_SHARE))
  let cycles = cyclesOf(firstPhases(phase, increment))
  let pure = inline.always(sine(cycles))
  let cosine = inline.always(sine(add(cycles, all(0.25))))
  let body = inline.always(startOf(slot, layout.BODY, frames))
  let bark = inline.always(startOf(slot, layout.BARK, frames))
  let gain = multiply(inline.always(startOf(slot, layout.GAIN, frames)), all(PURE_SHARE))
  for (let at = 4 * (layout.BLOCK - frames); at < 4 * layout.BLOCK; at += 16) {
    let carrier = addProduct(cycles, pure, addProduct(body, bark, multiply(pure, pure)))
    if (pinging) carrier = add(carrier, v128.load(at, layout.PIANO_VOICE))
    const output = multiply(gain, addProduct(pure, held(CARRIER_RATIO), inline.always(sine(carrier))))
    v128.store(at, output, layout.PIANO_VOICE)
    v128.store(at, add(v128.load(at, layout.PIANO_MID), output), layout.PIANO_MID)

    const turned = addProduct(multiply(pure, held(TURN_COSINE)), cosine, held(TURN_SINE))
    cosine = subtract(multiply(cosine, held(TURN_COSINE)), multiply(pure, held(TURN_SINE)))
    pure = turned
    cycles = add(cycles, held(TURN))
    body = add(body, held(BODY_STRIDE))
    bark = add(bark, held(BARK_STRIDE))
    gain = add(gain, held(GAIN_STRIDE))
  }
}

function place(slot: i32, frames: i32): void {
  let pan = startOf(slot, layout.PAN, frames)
  for (let at = 4 * (layout.BLOCK - frames); at < 4 * layout.BLOCK; at += 16) {
    v128.store(
      at,
      addProduct(v128.load(at, layout.PIANO_SIDE), v128.load(at, layout.PIANO_VOICE), pan),
      layout.PIANO_SIDE,
    )
    pan = add(pan, strideOf(slot, layout.PAN))
  }
}

/** Adds one voice to the last `frames` of the block's mix, four at a time. `phase` is that of the frame before. */
export function renderPiano(slot: i32, frames: i32, phase: i32, increment: i32, tineRatio: i32): void {
  const pinging = !isOff(slot, layout.TINE)
  if (pinging) strikeTine(slot, frames, phase * tineRatio, increment * tineRatio)
  sound(slot, frames, phase, increment, pinging)
  if (!isOff(slot, layout.PAN)) place(slot, frames)
}
