import * as layout from '../core/sound/kernels/layout'
import { keep, rampAt, state } from './lanes'
import { addProduct, multiply, subtract } from './vectors'

/** A pair of poles is a mass on a spring, which pulls it towards its input. Its output follows its speed in memory. */
function polePair(input: v128, spring: v128, kept: v128, speedWord: i32): v128 {
  const last = state(speedWord + 1)
  const speed = addProduct(multiply(state(speedWord), kept), spring, subtract(input, last))
  const output = addProduct(last, spring, speed)
  keep(speedWord, speed)
  keep(speedWord + 1, output)
  return output
}

/** One sample. `toCome` is the share of the block that follows it. */
export function ladder(sample: v128, toCome: v128): v128 {
  const input = multiply(sample, rampAt(layout.INPUT_GAIN, toCome))
  const damped = polePair(
    input,
    rampAt(layout.DAMPED_SPRING, toCome),
    rampAt(layout.DAMPED_KEPT, toCome),
    layout.DAMPED_SPEED,
  )
  const ringing = polePair(
    damped,
    rampAt(layout.RINGING_SPRING, toCome),
    rampAt(layout.RINGING_KEPT, toCome),
    layout.RINGING_SPEED,
  )
  keep(layout.ENERGY, addProduct(state(layout.ENERGY), ringing, ringing))
  return ringing
}
