import type { Ledger } from './ledger'
import type { SystemPort } from './system'

/** Ends what a dead thread left sounding, through new connections to the same devices. */
export async function releaseAbandoned(used: readonly { port: SystemPort; ledger: Ledger }[]): Promise<void> {
  const sounding = used.filter(({ ledger }) => ledger.releases().length > 0)
  if (sounding.length === 0) return
  // Loaded late: macOS tells only the first thread that used MIDI about new devices, and that must be the scanner.
  const { Outputs } = await import('./outputs')
  const outputs = new Outputs({ onOpened: () => {}, onProblem: () => {} })
  outputs.setListed(sounding.map(({ port }) => port))
  for (const { port, ledger } of sounding)
    for (const bytes of ledger.releases()) outputs.send(port.name, bytes)
  outputs.close()
}
