/**
 * Lets other threads wake the one that sleeps on it. Such a sleep is far more exact than a timer, but a posted message
 * does not end it, so whoever posts one calls `notify` afterwards.
 */
export class Wakeup {
  private readonly count: Int32Array
  private seen = 0

  constructor(readonly memory = new SharedArrayBuffer(4)) {
    this.count = new Int32Array(memory)
  }

  /** Whether there has been a `notify` since `reset`. */
  get isPending(): boolean {
    return Atomics.load(this.count, 0) !== this.seen
  }

  notify(): void {
    Atomics.add(this.count, 0, 1)
    Atomics.notify(this.count, 0)
  }

  /** Call it before reading the messages, so that one that comes meanwhile still ends the next wait. */
  reset(): void {
    this.seen = Atomics.load(this.count, 0)
  }

  /** Blocks the thread for about this long, or until it is notified. */
  wait(seconds: number): void {
    Atomics.wait(this.count, 0, this.seen, Math.max(0, seconds) * 1000)
  }
}

/** Blocks the thread, and its event loop with it. */
export const blockFor = (seconds: number): void => new Wakeup().wait(seconds)
