import type { Ledger } from './ledger'
import { Outputs } from './outputs'
import type { SystemPort } from './system'

/** Ends what a dead thread left sounding, through new connections to the same devices. */
export function releaseAbandoned(used: readonly { port: SystemPort; ledger: Ledger }[]): void {
  const sounding = used.filter(({ ledger }) => ledger.releases().length > 0)
  const outputs = new Outputs({ onOpened: () => {}, onProblem: () => {} })
  outputs.setListed(sounding.map(({ port }) => port))
  for (const { port, ledger } of sounding)
    for (const bytes of ledger.releases()) outputs.send(port.name, bytes)
  outputs.close()
}
