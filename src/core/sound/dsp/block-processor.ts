import { BLOCK } from '../kernels/layout'

/**
 * A part of the sound that sleeps when it has nothing to do. It counts its blocks from the frame on which it woke,
 * so its output depends neither on how the render calls are split nor on how long it slept.
 *
 * Nothing under `tick` and `run` may allocate. V8 boxes a fractional number that crosses a call it has not
 * inlined, so such numbers travel in fields, each of which starts out holding a number, and even `clamp` is
 * written out.
 */
export abstract class BlockProcessor {
  awake = false
  protected untilTick = 0
  private justWoke = false

  /** Sets the controls for the next block, without a glide if it is the `first`. It may put it to sleep. */
  protected abstract tick(first: boolean): void
  /** Renders part of one block. */
  protected abstract run(start: number, end: number): void

  protected wake(): void {
    this.awake = true
    this.justWoke = true
    this.untilTick = 0
  }

  /** Returns the frame that it reached: `end`, unless it fell asleep. */
  protected advance(start: number, end: number): number {
    while (start < end) {
      if (this.untilTick === 0) {
        this.tick(this.justWoke)
        this.justWoke = false
        if (!this.awake) break
        this.untilTick = BLOCK
      }
      const stop = Math.min(end, start + this.untilTick)
      this.run(start, stop)
      this.untilTick -= stop - start
      start = stop
    }
    return start
  }
}
