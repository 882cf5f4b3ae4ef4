import * as layout from '../core/sound/kernels/layout'
import { add, addProduct, all, multiply, subtract } from './vectors'

const DIFFUSION: f32 = 0.65
const OUTPUT_LEVEL: f32 = 0.7
/** Keeps a dying tail away from the slow, tiny numbers. */
const DENORMAL_GUARD: f32 = 1e-18

/** Where one of eight delays is read, when the ring is being written at `position`. Lengths are in the ring's bytes. */
function tapOf(lengths: i32, index: i32, position: i32, mask: i32): i32 {
  return ((position - load<i32>(lengths + 4 * index)) & mask) + 4 * index
}

/** Smears a click into many without colouring it. */
function diffuse(input: f32, index: i32, ring: i32, position: i32, mask: i32): f32 {
  const delayed = load<f32>(ring + tapOf(layout.REVERB_DIFFUSERS, index, position, mask))
  const fed = input + (DIFFUSION * delayed + DENORMAL_GUARD)
  store<f32>(ring + (position & mask) + 4 * index, fed)
  return delayed - DIFFUSION * fed
}

/** Takes the rumble out of one side of the bus, and passes it through its four diffusers. */
function prepareSide(side: i32, start: i32, end: i32, position: i32): void {
  const ring = load<i32>(layout.REVERB_DIFFUSER_RING)
  const mask = load<i32>(layout.REVERB_DIFFUSER_MASK)
  const rate = load<f32>(layout.REVERB_RUMBLE_RATE)
  const bus = side ? layout.REVERB_BUS + layout.RIGHT : layout.REVERB_BUS
  let rumble = load<f32>(layout.REVERB_RUMBLE + 4 * side)
  for (let at = bus + 8 * start; at < bus + 8 * end; at += 8, position += 32) {
    let sample = f32(load<f64>(at)) + DENORMAL_GUARD - rumble
    rumble += sample * rate
    sample = inline.always(diffuse(sample, 4 * side, ring, position, mask))
    sample = inline.always(diffuse(sample, 4 * side + 1, ring, position, mask))
    sample = inline.always(diffuse(sample, 4 * side + 2, ring, position, mask))
    store<f64>(at, inline.always(diffuse(sample, 4 * side + 3, ring, position, mask)))
  }
  store<f32>(layout.REVERB_RUMBLE + 4 * side, rumble)
}

function readLines(first: i32, position: i32, mask: i32): v128 {
  let lines = v128.load32_zero(tapOf(layout.REVERB_LINES, first, position, mask), layout.REVERB_LINE_RING)
  lines = v128.load32_lane(
    tapOf(layout.REVERB_LINES, first + 1, position, mask),
    lines,
    1,
    layout.REVERB_LINE_RING,
  )
  lines = v128.load32_lane(
    tapOf(layout.REVERB_LINES, first + 2, position, mask),
    lines,
    2,
    layout.REVERB_LINE_RING,
  )
  return v128.load32_lane(
    tapOf(layout.REVERB_LINES, first + 3, position, mask),
    lines,
    3,
    layout.REVERB_LINE_RING,
  )
}

function hadamard(lines: v128): v128 {
  const pairs = addProduct(f32x4.shuffle(lines, lines, 1, 0, 3, 2), lines, f32x4(1, -1, 1, -1))
  return addProduct(f32x4.shuffle(pairs, pairs, 2, 3, 0, 1), pairs, f32x4(1, 1, -1, -1))
}

/** A ramp's value when so many frames of the block are still to come. */
function gainsAt(half: i32, toCome: v128): v128 {
  const at = layout.REVERB_GAINS + 16 * half
  return subtract(v128.load(at), multiply(v128.load(at + 32), toCome))
}

/** Eight lines, each of which feeds all the others through a Hadamard matrix. */
function circulate(start: i32, end: i32, remaining: i32, position: i32): void {
  const mask = load<i32>(layout.REVERB_LINE_MASK)
  const highCut = v128.load32_splat(layout.REVERB_HIGH_CUT)
  const kept = subtract(all(1), highCut)
  let short = v128.load(layout.REVERB_DAMPED)
  let long = v128.load(layout.REVERB_DAMPED + 16)
  let toCome = f32(remaining)
  for (let at = 8 * start; at < 8 * end; at += 8, position += 32) {
    toCome -= 1
    short = addProduct(multiply(kept, short), highCut, inline.always(readLines(0, position, mask)))
    long = addProduct(multiply(kept, long), highCut, inline.always(readLines(4, position, mask)))
    const left: f32 = 0.5 * f32(load<f64>(at, layout.REVERB_BUS))
    const right: f32 = 0.5 * f32(load<f64>(at, layout.REVERB_BUS + layout.RIGHT))
    const fed = add(hadamard(multiply(short, gainsAt(0, all(toCome)))), f32x4(left, right, -left, -right))
    const rest = hadamard(multiply(long, gainsAt(1, all(toCome))))
    const upper = add(fed, rest)
    const lower = subtract(fed, rest)
    // The matrix is symmetric. Crossing its rows keeps a path and its reverse from adding up on one side.
    const guard = all(DENORMAL_GUARD)
    v128.store(position & mask, add(f32x4.shuffle(upper, lower, 5, 2, 7, 4), guard), layout.REVERB_LINE_RING)
    v128.store(
      position & mask,
      add(f32x4.shuffle(upper, lower, 1, 6, 3, 0), guard),
      layout.REVERB_LINE_RING + 16,
    )

    // Two rows of the matrix are unrelated, so they make a wide pair. Each is heard without the input just added.
    const wetLeft = f32x4.extract_lane(upper, 2) + left
    const wetRight = f32x4.extract_lane(lower, 1) - right
    const width = load<f32>(layout.REVERB_WIDTH) - load<f32>(layout.REVERB_WIDTH + 4) * toCome
    const mid = wetRight + wetLeft
    const side = (wetRight - wetLeft) * width
    store<f64>(at, OUTPUT_LEVEL * (mid - side), layout.REVERB_BUS)
    store<f64>(at, OUTPUT_LEVEL * (mid + side), layout.REVERB_BUS + layout.RIGHT)
  }
  v128.store(layout.REVERB_DAMPED, short)
  v128.store(layout.REVERB_DAMPED + 16, long)
}

/** Works on these frames of the bus in place. `remaining` is the rest of the block. */
export function reverberate(start: i32, end: i32, remaining: i32): void {
  const position = load<i32>(layout.REVERB_POSITION)
  inline.always(prepareSide(0, start, end, position))
  inline.always(prepareSide(1, start, end, position))
  circulate(start, end, remaining, position)
  store<i32>(layout.REVERB_POSITION, position + 32 * (end - start))
}
