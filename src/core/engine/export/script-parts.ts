import type { ExportSource } from '../../model/contract/export'
import type { KnobSet } from '../../model/set/set'
import { portOf, type HardwarePart } from './hardware-parts'
import { Simulation } from './simulate'

/** Long enough for a script to show its habits, and short enough not to delay an export. */
const TRIAL_SECONDS = 60

/** Runs the set's script unheard for up to `seconds`, to find the ports that it plays to. */
export async function scriptParts(
  set: KnobSet,
  source: ExportSource,
  seconds: number,
): Promise<HardwarePart[]> {
  if ((source.kind !== 'set' && source.kind !== 'song') || !set.script.trim()) return []
  const simulation = await Simulation.create(set, source)
  const ports = new Set<string | null>()
  try {
    for (let time = 1; time < Math.min(seconds, TRIAL_SECONDS) + 1; time++)
      for (const event of simulation.until(Math.min(time, seconds)))
        if (event.from === 'script' && event.type === 'midi' && event.to.kind === 'port')
          ports.add(portOf(set, event.to))
  } finally {
    simulation.dispose()
  }
  return [...ports].map((port) => ({ label: 'The script', port, certain: true }))
}
