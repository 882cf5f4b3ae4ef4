export interface Timer {
  /** Harmless after the timer has fired. */
  cancel(): void
}

export class QueuedTimer implements Timer {
  /** Place in the heap, or −1 once it has left. */
  index = -1

  constructor(
    private readonly queue: TimerQueue,
    readonly due: number,
    readonly order: number,
    readonly callback: () => void,
  ) {}

  cancel(): void {
    this.queue.remove(this)
  }
}

/** Two moments this close, in beats or in seconds, are the same moment. */
export const SAME_TIME = 1e-9

export function runsBefore(dueA: number, orderA: number, dueB: number, orderB: number): boolean {
  return Math.abs(dueA - dueB) <= SAME_TIME ? orderA < orderB : dueA < dueB
}

/** A binary heap that also removes from the middle, so that cancelled timers hold no memory. */
export class TimerQueue {
  private readonly heap: QueuedTimer[] = []

  get first(): QueuedTimer | undefined {
    return this.heap[0]
  }

  add(due: number, order: number, callback: () => void): QueuedTimer {
    const timer = new QueuedTimer(this, due, order, callback)
    this.heap.push(timer)
    this.settle(timer, this.heap.length - 1)
    return timer
  }

  remove(timer: QueuedTimer): void {
    if (timer.index < 0) return
    const last = this.heap.pop()!
    if (last !== timer) this.settle(last, timer.index)
    timer.index = -1
  }

  private settle(timer: QueuedTimer, hole: number): void {
    const { heap } = this
    while (hole > 0 && precedes(timer, heap[(hole - 1) >> 1]!)) hole = this.fill(hole, (hole - 1) >> 1)
    for (let child = 2 * hole + 1; child < heap.length; child = 2 * hole + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1]!, heap[child]!)) child++
      if (!precedes(heap[child]!, timer)) break
      hole = this.fill(hole, child)
    }
    heap[hole] = timer
    timer.index = hole
  }

  private fill(hole: number, from: number): number {
    const moved = this.heap[from]!
    this.heap[hole] = moved
    moved.index = hole
    return from
  }
}

function precedes(a: QueuedTimer, b: QueuedTimer): boolean {
  return runsBefore(a.due, a.order, b.due, b.order)
}
