import { once } from 'node:events'
import { Worker } from 'node:worker_threads'
import { check, quantile, spread } from './rig'
import { BASELINE_PORTS, busyMessages } from './workload'

interface Baseline {
  readonly name: string
  /** The targets are set against the schedulers as they are commonly written. */
  readonly isUsual: boolean
  readonly worker: Worker
  readonly delays: number[]
}

/** Other schedulers that send the same messages, with real-time priority if Knobloop has it. */
export class Baselines {
  private constructor(
    private readonly all: readonly Baseline[],
    private readonly messages: unknown,
  ) {}

  /** `granted` is the MIDI tab's line. */
  static async start(turnSeconds: number, granted: string): Promise<Baselines> {
    const priority = /real-time|time-constraint|Pro Audio/.test(granted) ? 'realTime' : undefined
    const kinds = [
      { name: 'setTimeout', kind: 'setTimeout', priority, isUsual: true },
      { name: 'Polling', kind: 'polling', priority, isUsual: true },
      ...(priority
        ? []
        : [{ name: 'Polling, same requests', kind: 'polling', priority: 'prompt', isUsual: false }]),
    ]
    const entry = new URL('baseline-thread.js', import.meta.url)
    const all = kinds.map((each, index) => ({
      ...each,
      worker: new Worker(entry, { workerData: { ...each, port: BASELINE_PORTS[index] } }),
      delays: [],
    }))
    await Promise.all(all.map(({ worker }) => once(worker, 'message')))
    return new Baselines(all, await busyMessages(turnSeconds))
  }

  get usual(): { name: string; takeTurn(): Promise<void> }[] {
    return this.all
      .filter(({ isUsual }) => isUsual)
      .map((baseline) => ({ name: baseline.name, takeTurn: () => this.takeTurn(baseline) }))
  }

  async takeTurns(): Promise<void> {
    for (const baseline of this.all) await this.takeTurn(baseline)
  }

  async close(): Promise<void> {
    await Promise.all(this.all.map(({ worker }) => worker.terminate()))
  }

  print(knobloop: readonly number[]): void {
    for (const { name, delays } of [{ name: 'Knobloop', delays: knobloop }, ...this.all])
      console.log(`  ${name.padEnd(23)} ${spread(delays)}`)
  }

  ratio(knobloop: readonly number[], percentile: number): number {
    const usual = this.all.filter(({ isUsual }) => isUsual)
    const best = Math.min(...usual.map(({ delays }) => quantile(delays, percentile / 100)))
    return quantile(knobloop, percentile / 100) / best
  }

  check(knobloop: readonly number[], percentile: number, most: number): void {
    const ratio = this.ratio(knobloop, percentile)
    check(
      `p${percentile} is ${ratio.toFixed(2)} of the better baseline's (at most ${most.toFixed(2)})`,
      ratio <= most,
    )
  }

  private async takeTurn({ worker, delays }: Baseline): Promise<void> {
    worker.postMessage(this.messages)
    delays.push(...(await once(worker, 'message'))[0])
  }
}
