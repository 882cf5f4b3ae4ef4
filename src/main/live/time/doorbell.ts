import { expectIn } from '../lookout/alarms'
import { openFutex, type Futex } from '../scheduling/futex'

const CELL = { rings: 0, sleep: 1, alarm: 2, count: 3 } as const
/** How the bell's owner sleeps just now, and so how it must be woken. */
const SLEEP = { awake: 0, inAtomics: 1, inFutex: 2 } as const
const NEVER_RUNG = new Int32Array(new SharedArrayBuffer(4))

/**
 * Lets other threads wake the one that sleeps on it. Such a sleep is far more exact than a timer but deaf to messages,
 * so whoever posts one rings afterwards.
 */
export class Doorbell {
  private readonly cells: Int32Array
  private answered = 0
  private futex: Futex | undefined

  constructor(readonly memory = new SharedArrayBuffer(4 * CELL.count)) {
    this.cells = new Int32Array(memory)
  }

  /** Whether it has rung since `answer`. */
  get rung(): boolean {
    return Atomics.load(this.cells, CELL.rings) !== this.answered
  }

  /** From now on the owner sleeps in a futex, if there is one. Ending its thread does not end such a sleep. */
  preferFutex(): void {
    this.futex = openFutex()
  }

  /** A ring sets this alarm of the owner's lookout, so that a late answer is noticed. 0 is none. */
  setsAlarm(alarm: number): void {
    Atomics.store(this.cells, CELL.alarm, alarm)
  }

  /** A ring that does not wake the owner, who finds it on waking. */
  leaveWord(): void {
    Atomics.add(this.cells, CELL.rings, 1)
  }

  ring(): void {
    const { cells } = this
    Atomics.add(cells, CELL.rings, 1)
    const sleep = Atomics.load(cells, CELL.sleep)
    const alarm = Atomics.load(cells, CELL.alarm)
    if (alarm > 0 && sleep !== SLEEP.awake) expectIn(alarm, 0)
    if (sleep === SLEEP.inFutex) openFutex()?.wake(cells)
    else if (sleep === SLEEP.inAtomics) Atomics.notify(cells, CELL.rings)
  }

  /** Call before reading the messages, so that none slips in unheard between the reading and the next wait. */
  answer(): void {
    this.answered = Atomics.load(this.cells, CELL.rings)
  }

  /** Blocks the thread for about this long, or until it rings. */
  wait(seconds: number): void {
    const { cells } = this
    Atomics.store(cells, CELL.sleep, this.futex ? SLEEP.inFutex : SLEEP.inAtomics)
    this.sleep(cells, this.answered, Math.max(0, seconds))
    Atomics.store(cells, CELL.sleep, SLEEP.awake)
  }

  /** Blocks the thread for this long, whatever rings. */
  rest(seconds: number): void {
    this.sleep(NEVER_RUNG, 0, seconds)
  }

  private sleep(cells: Int32Array, expected: number, seconds: number): void {
    if (this.futex) this.futex.wait(cells, expected, seconds)
    else Atomics.wait(cells, CELL.rings, expected, seconds * 1000)
  }
}
