const NEVER_RUNG = new Int32Array(new SharedArrayBuffer(4))

/**
 * Lets other threads wake one that sleeps in `Atomics.wait`, which is far more exact than a timer but
 * deaf to messages, so whoever posts one rings afterwards.
 */
export class Doorbell {
  private readonly rings: Int32Array
  private answered = 0

  constructor(readonly memory = new SharedArrayBuffer(4)) {
    this.rings = new Int32Array(memory)
  }

  /** Whether it has rung since `answer`. */
  get rung(): boolean {
    return Atomics.load(this.rings, 0) !== this.answered
  }

  ring(): void {
    Atomics.add(this.rings, 0, 1)
    Atomics.notify(this.rings, 0)
  }

  /** Call before reading the messages, so that none slips in unheard between the reading and the next wait. */
  answer(): void {
    this.answered = Atomics.load(this.rings, 0)
  }

  /** Blocks the thread for about this long, or until it rings. */
  wait(seconds: number): void {
    Atomics.wait(this.rings, 0, this.answered, Math.max(0, seconds) * 1000)
  }

  /** Blocks the thread for this long, whatever rings. */
  rest(seconds: number): void {
    Atomics.wait(NEVER_RUNG, 0, 0, seconds * 1000)
  }
}
