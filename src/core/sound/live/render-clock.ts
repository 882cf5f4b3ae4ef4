import { RecentMaximum } from './recent-maximum'

/** With no callback for this long the device has stopped, or the computer has slept. */
const STALL_SECONDS = 0.25
/** The wall clock counts whole milliseconds. */
const WALL_ERROR = 0.002

/**
 * Where the audio device is, by the wall clock. A device asks for a buffer's worth of blocks at once and then waits,
 * so the count of frames moves in steps: this is the straight line that touches the top of each step.
 */
export class RenderClock {
  /** Times that the sound has fallen behind real time. */
  dropouts = 0
  /** Rendered audio time minus wall time. */
  private readonly lead = new RecentMaximum(0.25)
  private rendered = 0
  private renderedAt = -Infinity

  constructor(private readonly bufferSeconds: number) {}

  /** At each callback, with the audio time at the end of its block. */
  tick(rendered: number, wall: number): void {
    const before = this.lead.value
    if (this.isStalledAt(wall)) this.lead.clear()
    this.lead.add(rendered - wall, wall)
    // A callback that is merely late catches up. Time that the device filled with silence is lost for good.
    if (before - this.lead.value > Math.max(this.bufferSeconds / 2, WALL_ERROR)) this.dropouts++
    this.rendered = rendered
    this.renderedAt = wall
  }

  /** An audio time that no callback before `wall` can have passed. */
  timeAt(wall: number): number {
    return this.isStalledAt(wall) ? this.rendered : wall + this.lead.value
  }

  isStalledAt(wall: number): boolean {
    return Math.abs(wall - this.renderedAt) > STALL_SECONDS
  }
}
