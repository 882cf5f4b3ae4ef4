import { existsSync, readFileSync } from 'node:fs'
import type { PortDirection, SystemPort } from './system'

const CLIENTS = '/proc/asound/seq/clients'

/**
 * Which ALSA ports have a connection. A device that is replugged between two scans returns under the very same name
 * and numbers, and only its lost connection gives it away.
 */
export class AlsaConnections {
  private readonly connected = new Set<string>()

  constructor(table: string) {
    let client = ''
    let port = ''
    for (const [, label, number] of table.matchAll(
      /^ *(Client|Port|Connecting To|Connected From):? +(\d+)/gm,
    )) {
      if (label === 'Client') client = number!
      else if (label === 'Port') port = number!
      else this.connected.add(`${label} ${client}:${port}`)
    }
  }

  /** Empty where there is no ALSA. */
  static read(): AlsaConnections {
    try {
      return new AlsaConnections(existsSync(CLIENTS) ? readFileSync(CLIENTS, 'utf8') : '')
    } catch {
      return new AlsaConnections('')
    }
  }

  has(direction: PortDirection, { systemName }: SystemPort): boolean {
    const address = systemName.slice(systemName.lastIndexOf(' ') + 1)
    return this.connected.has(`${direction === 'input' ? 'Connecting To' : 'Connected From'} ${address}`)
  }
}
