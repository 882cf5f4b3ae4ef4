import { setTimeout as sleep } from 'node:timers/promises'

const CHECK_MS = 250
const HUNG_SECONDS = 3
/** The longer limit, for starting up and for opening a set of millions of events. */
const BUSY_SECONDS = 30

/** The sign of life that a thread gives in shared memory. */
export class Heartbeat {
  private readonly cells: Int32Array

  constructor(readonly memory = new SharedArrayBuffer(8)) {
    this.cells = new Int32Array(memory)
  }

  get beats(): number {
    return Atomics.load(this.cells, 0)
  }

  /** Also true before the first beat. */
  get busy(): boolean {
    return Atomics.load(this.cells, 1) === 0
  }

  /** `busy` warns that the next beat may be long in coming. */
  beat(busy = false): void {
    Atomics.store(this.cells, 1, busy ? 0 : 1)
    Atomics.add(this.cells, 0, 1)
  }
}

/** All are checked at one waking. */
const checks = new Set<() => void>()
let timer: NodeJS.Timeout | undefined

/** Returns the function that stops watching. It counts checks, not time, so a sleeping computer is not a hang. */
export function watchHeartbeat(heartbeat: Heartbeat, onHang: (seconds: number) => void): () => void {
  let beats = heartbeat.beats
  let missed = 0
  function check(): void {
    missed = heartbeat.beats === beats ? missed + 1 : 0
    beats = heartbeat.beats
    const patience = heartbeat.busy ? BUSY_SECONDS : HUNG_SECONDS
    if (missed * CHECK_MS < patience * 1000) return
    stop()
    onHang(patience)
  }
  function stop(): void {
    checks.delete(check)
    if (checks.size === 0) clearInterval(timer)
  }
  if (checks.size === 0) timer = setInterval(() => checks.forEach((each) => each()), CHECK_MS)
  checks.add(check)
  return stop
}

export async function settlesWithin(promise: Promise<unknown>, ms: number): Promise<boolean> {
  const timeout = new AbortController()
  const settled = await Promise.race([promise.then(() => true), sleep(ms, false, { signal: timeout.signal })])
  timeout.abort()
  return settled
}
