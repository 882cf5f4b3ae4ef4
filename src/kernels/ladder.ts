import * as layout from '../core/sound/kernels/layout'
import { keep, rampAt, state } from './lanes'
import { addProduct, all, multiply, subtract } from './vectors'

/** Filters the lanes in place. `remaining` is the rest of the block. */
export function filterLanes(frames: i32, remaining: i32): void {
  let dampedSpeed = state(layout.DAMPED_SPEED)
  let damped = state(layout.DAMPED_OUTPUT)
  let ringingSpeed = state(layout.RINGING_SPEED)
  let ringing = state(layout.RINGING_OUTPUT)
  let energy = state(layout.ENERGY)
  let toCome = all(f32(remaining) / f32(layout.BLOCK))
  for (let at = 0; at < 16 * frames; at += 16) {
    toCome = subtract(toCome, all(1 / f32(layout.BLOCK)))
    const input = multiply(v128.load(at, layout.LANE_SAMPLES), rampAt(layout.INPUT_GAIN, toCome))

    // Each pair of poles is a mass on a spring, which pulls it towards its input.
    let spring = rampAt(layout.DAMPED_SPRING, toCome)
    dampedSpeed = multiply(dampedSpeed, rampAt(layout.DAMPED_KEPT, toCome))
    dampedSpeed = addProduct(dampedSpeed, spring, subtract(input, damped))
    damped = addProduct(damped, spring, dampedSpeed)
    spring = rampAt(layout.RINGING_SPRING, toCome)
    ringingSpeed = multiply(ringingSpeed, rampAt(layout.RINGING_KEPT, toCome))
    ringingSpeed = addProduct(ringingSpeed, spring, subtract(damped, ringing))
    ringing = addProduct(ringing, spring, ringingSpeed)
    energy = addProduct(energy, ringing, ringing)
    v128.store(at, ringing, layout.LANE_SAMPLES)
  }
  keep(layout.DAMPED_SPEED, dampedSpeed)
  keep(layout.DAMPED_OUTPUT, damped)
  keep(layout.RINGING_SPEED, ringingSpeed)
  keep(layout.RINGING_OUTPUT, ringing)
  keep(layout.ENERGY, energy)
}
