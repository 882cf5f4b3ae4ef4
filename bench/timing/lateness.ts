import { setTimeout as sleep } from 'node:timers/promises'
import { Baselines } from './baselines'
import { lateness, scheduled, setJackPeriod, spread, startLoggedEngine, withCoresBusy } from './rig'
import { busySet } from './workload'

const ROUNDS = 6
const SECONDS = 2

/** They take turns, so that all meet the same machine. Every message counts, from a new engine's first Play on. */
async function race(title: string): Promise<{ knobloop: number[]; baselines: Baselines }> {
  setJackPeriod(4096)
  const engine = await startLoggedEngine(busySet())
  const granted = engine.live.midi!.ports.timing!
  const baselines = await Baselines.start(SECONDS, granted)
  for (let round = 0; round < ROUNDS; round++) {
    engine.command({ type: 'transport.play' })
    await sleep(SECONDS * 1000)
    engine.command({ type: 'transport.stop' })
    await baselines.takeTurns()
  }
  await baselines.close()
  const messages = scheduled(await engine.closeAndRead())
  const knobloop = lateness(messages)
  console.log(`${title}, with 16 slots and clock out. ${granted}`)
  baselines.print(knobloop)
  const firstTurn = messages.filter(({ due }) => due < messages[0]!.due + SECONDS)
  console.log(`  ${'Knobloop, first turn'.padEnd(23)} ${spread(lateness(firstTurn))}`)
  return { knobloop, baselines }
}

export async function measureIdle(): Promise<void> {
  const { knobloop, baselines } = await race('Lateness on an idle machine')
  baselines.check(knobloop, 95, 1 / 10)
}

export async function measureBusy(): Promise<void> {
  const { knobloop, baselines } = await withCoresBusy(() => race('Lateness with every core nearly busy'))
  baselines.check(knobloop, 99, 1 / 2)
}
