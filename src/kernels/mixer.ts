import * as layout from '../core/sound/kernels/layout'

// All of this is in 64-bit floats, two at once: a strip takes two frames, and an effect takes left and right.

const LEVEL = layout.MIXER_GAINS
const LEFT_GAIN = layout.MIXER_GAINS
const RIGHT_GAIN = LEFT_GAIN + 16
const DRY = RIGHT_GAIN + 16
const DELAY_SEND = DRY + 16
const REVERB_SEND = DELAY_SEND + 16

/** A ramp's values when so many frames of the block are still to come. */
function gainAt(ramp: i32, toCome: v128): v128 {
  return f64x2.sub(v128.load64_splat(ramp), f64x2.mul(v128.load64_splat(ramp + 8), toCome))
}

function higherOf(pair: v128): f64 {
  return f64x2.extract_lane(f64x2.pmax(pair, f64x2.shuffle(pair, pair, 1, 0)), 0)
}

function readFrame(at: i32): v128 {
  return v128.load64_lane(at, v128.load64_zero(at), 1, layout.RIGHT)
}

function writeFrame(at: i32, frame: v128): void {
  v128.store64_lane(at, frame, 0)
  v128.store64_lane(at, frame, 1, layout.RIGHT)
}

function addTo(at: i32, bus: i32, gain: v128, left: v128, right: v128): void {
  v128.store(at + bus, f64x2.add(v128.load(at + bus), f64x2.mul(gain, left)))
  v128.store(at + bus, f64x2.add(v128.load(at + bus, layout.RIGHT), f64x2.mul(gain, right)), layout.RIGHT)
}

function send(ramp: i32, bus: i32, frames: i32, toCome: v128): void {
  if (load<f64>(ramp) == 0 && load<f64>(ramp + 8) == 0) return
  for (let at = 0; at < 8 * frames; at += 16) {
    const left = v128.load(at, layout.STRIP_LEFT)
    const right = v128.load(at, layout.STRIP_RIGHT)
    inline.always(addTo(at, bus, inline.always(gainAt(ramp, toCome)), left, right))
    toCome = f64x2.sub(toCome, f64x2.splat(2))
  }
}

/** Adds a strip's sound to the buses, from their frame `start` on. `remaining` is the rest of the block. */
export function mixStrip(start: i32, frames: i32, remaining: i32): void {
  // After an odd number of frames, the last pair adds nothing to the one that follows.
  store<f64>(8 * frames, 0, layout.STRIP_MID)
  store<f64>(8 * frames, 0, layout.STRIP_SIDE)
  const first = f64x2(f64(remaining - 1), f64(remaining - 2))
  let toCome = first
  let peak = v128.load64_splat(layout.MIXER_PEAK)
  for (let at = 0; at < 8 * frames; at += 16) {
    const mid = v128.load(at, layout.STRIP_MID)
    const side = v128.load(at, layout.STRIP_SIDE)
    const left = f64x2.mul(f64x2.sub(mid, side), inline.always(gainAt(LEFT_GAIN, toCome)))
    const right = f64x2.mul(f64x2.add(mid, side), inline.always(gainAt(RIGHT_GAIN, toCome)))
    v128.store(at, left, layout.STRIP_LEFT)
    v128.store(at, right, layout.STRIP_RIGHT)
    inline.always(addTo(at, layout.DRY_BUS + 8 * start, inline.always(gainAt(DRY, toCome)), left, right))
    peak = f64x2.pmax(peak, f64x2.pmax(f64x2.abs(left), f64x2.abs(right)))
    toCome = f64x2.sub(toCome, f64x2.splat(2))
  }
  store<f64>(layout.MIXER_PEAK, higherOf(peak))
  send(DELAY_SEND, layout.DELAY_BUS + 8 * start, frames, first)
  send(REVERB_SEND, layout.REVERB_BUS + 8 * start, frames, first)
}

/** Adds an effect's bus to the dry one, at its level. */
export function mixReturn(bus: i32, start: i32, end: i32, remaining: i32): void {
  let toCome = f64x2.splat(f64(remaining))
  let peak = v128.load64_splat(layout.MIXER_PEAK)
  for (let at = 8 * start; at < 8 * end; at += 8) {
    toCome = f64x2.sub(toCome, f64x2.splat(1))
    const frame = f64x2.mul(readFrame(bus + at), inline.always(gainAt(LEVEL, toCome)))
    writeFrame(layout.DRY_BUS + at, f64x2.add(readFrame(layout.DRY_BUS + at), frame))
    peak = f64x2.pmax(peak, f64x2.abs(frame))
  }
  store<f64>(layout.MIXER_PEAK, higherOf(peak))
}

/**
 * Gives the dry bus its level, and limits it. The average of the reductions that were asked for over the look-ahead is
 * a smooth fade that arrives with the peak.
 */
export function limit(start: i32, end: i32, remaining: i32): void {
  const latency = load<i32>(layout.LIMITER_LATENCY)
  const ceiling = load<f64>(layout.LIMITER_CEILING)
  let allowed = load<f64>(layout.LIMITER_ALLOWED)
  let held = load<i32>(layout.LIMITER_HELD)
  let position = load<i32>(layout.LIMITER_POSITION)
  let sum = load<f64>(layout.LIMITER_SUM)
  let most = load<f64>(layout.LIMITER_MOST)
  for (let at = layout.DRY_BUS + 8 * start; at < layout.DRY_BUS + 8 * end; at += 8) {
    const frame = f64x2.mul(readFrame(at), inline.always(gainAt(LEVEL, f64x2.splat(f64(--remaining)))))
    const reduction = sum / f64(latency)
    if (reduction > most) most = reduction
    const height = higherOf(f64x2.abs(frame))
    // A peak just under the ceiling holds the gain too: it could be over by the time it comes out.
    if (height * allowed > 0.98 * ceiling) {
      allowed = min(allowed, ceiling / height)
      held = load<i32>(layout.LIMITER_HOLD)
    } else if (held > 0) held--
    else if (allowed < 1) allowed = min(1, allowed * load<f64>(layout.LIMITER_RECOVERY))
    sum += 1 - allowed - load<f64>(8 * position, layout.LIMITER_REDUCTIONS)
    store<f64>(8 * position, 1 - allowed, layout.LIMITER_REDUCTIONS)
    writeFrame(at, f64x2.mul(v128.load(16 * position, layout.LIMITER_DELAYED), f64x2.splat(1 - reduction)))
    v128.store(16 * position, frame, layout.LIMITER_DELAYED)
    if (++position == latency) position = 0
  }
  store<f64>(layout.LIMITER_ALLOWED, allowed)
  store<i32>(layout.LIMITER_HELD, held)
  store<i32>(layout.LIMITER_POSITION, position)
  store<f64>(layout.LIMITER_SUM, sum)
  store<f64>(layout.LIMITER_MOST, most)
}
