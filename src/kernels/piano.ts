import * as layout from '../core/sound/kernels/layout'
import { add, addProduct, all, multiply, subtract } from './vectors'

/** Modulation at 1:1 cancels the fundamental at some depths, so the pure tone is mixed in. */
const PURE_SHARE: f32 = 0.55
const CARRIER_SHARE: f32 = 0.45

// The places of the constants. Written out, V8 would build each anew in every turn of a loop.
const QUARTER = 0
/** All the bits of a float but its sign. */
const NO_SIGN = 1
/** An odd polynomial for the sine, and the same times the carrier's share over the pure tone's. */
const TERMS = 2
const CARRIER_TERMS = 6

function setConstant(index: i32, value: v128): void {
  v128.store(layout.PIANO_CONSTANTS + 16 * index, value)
}

/** Once. */
export function preparePiano(): void {
  setConstant(QUARTER, all(0.25))
  setConstant(NO_SIGN, i32x4.splat(0x7fffffff))
  setConstant(TERMS, all(6.283164))
  setConstant(TERMS + 1, all(-41.33713))
  setConstant(TERMS + 2, all(81.340386))
  setConstant(TERMS + 3, all(-70.989933))
  for (let term = 0; term < 4; term++)
    setConstant(CARRIER_TERMS + term, multiply(constant(TERMS + term), all(CARRIER_SHARE / PURE_SHARE)))
}

function constant(index: i32): v128 {
  return v128.load(layout.PIANO_CONSTANTS + 16 * index)
}

/** Right to −124 dB. `terms` is the first of a polynomial's four among the constants. */
function cosine(cycles: v128, terms: i32): v128 {
  // Fold the phase into the quarter cycle on either side of zero.
  const x = subtract(constant(QUARTER), v128.and(subtract(cycles, f32x4.nearest(cycles)), constant(NO_SIGN)))
  const square = multiply(x, x)
  const high = addProduct(constant(terms + 2), square, constant(terms + 3))
  return multiply(x, addProduct(constant(terms), square, addProduct(constant(terms + 1), square, high)))
}

function sine(cycles: v128): v128 {
  return inline.always(cosine(subtract(cycles, constant(QUARTER)), TERMS))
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
  hold(TURN_COSINE, inline.always(cosine(held(TURN), TERMS)))
  hold(BODY_STRIDE, inline.always(strideOf(slot, layout.BODY)))
  hold(BARK_STRIDE, inline.always(strideOf(slot, layout.BARK)))
  hold(GAIN_STRIDE, multiply(inline.always(strideOf(slot, layout.GAIN)), all(PURE_SHARE)))
  let cycles = cyclesOf(firstPhases(phase, increment))
  let pure = inline.always(sine(cycles))
  let ahead = inline.always(cosine(cycles, TERMS))
  // From here on, the cosine of this is the carrier's sine.
  cycles = subtract(cycles, constant(QUARTER))
  let body = inline.always(startOf(slot, layout.BODY, frames))
  let bark = inline.always(startOf(slot, layout.BARK, frames))
  let gain = multiply(inline.always(startOf(slot, layout.GAIN, frames)), all(PURE_SHARE))
  for (let at = 4 * (layout.BLOCK - frames); at < 4 * layout.BLOCK; at += 16) {
    let carrier = addProduct(cycles, pure, addProduct(body, bark, multiply(pure, pure)))
    if (pinging) carrier = add(carrier, v128.load(at, layout.PIANO_VOICE))
    const output = multiply(gain, add(pure, inline.always(cosine(carrier, CARRIER_TERMS))))
    v128.store(at, output, layout.PIANO_VOICE)
    v128.store(at, add(v128.load(at, layout.PIANO_MID), output), layout.PIANO_MID)

    const turned = addProduct(multiply(pure, held(TURN_COSINE)), ahead, held(TURN_SINE))
    ahead = subtract(multiply(ahead, held(TURN_COSINE)), multiply(pure, held(TURN_SINE)))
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
  if (pinging) inline.always(sound(slot, frames, phase, increment, true))
  else inline.always(sound(slot, frames, phase, increment, false))
  if (!isOff(slot, layout.PAN)) place(slot, frames)
}
