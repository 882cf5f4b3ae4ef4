/** The client and port numbers that ALSA appends. */
const ALSA_ADDRESS = / \d+:\d+$/
/** The count that Windows puts before a device, as in `2- Box` and `MIDIIN2 (2- Box)`. */
const WINDOWS_PREFIX = /(^|\()\d+- /
/** ALSA and JACK name a port `client:port`, and the port's name often begins with the client's. */
const REPEATED_CLIENT = /^(.+):(?=\1)/
/** What `PortNamer` adds to the name of a second identical device. */
const TWIN_NUMBER = / #\d+$/

export function twinNumberOf(port: string): string | undefined {
  return TWIN_NUMBER.exec(port)?.[0]
}

export function withoutTwinNumber(port: string): string {
  return port.replace(TWIN_NUMBER, '')
}

/** A port's name without the parts that change when it is plugged in again. */
function stablePortName(systemName: string): string {
  const name = systemName.replace(ALSA_ADDRESS, '').replace(WINDOWS_PREFIX, '$1').replace(REPEATED_CLIENT, '')
  return name.trim() || 'Unnamed port'
}

/**
 * Gives ports names that survive replugging. Identical devices become `Box` and `Box #2`; each keeps its name while
 * it stays plugged in, and one that returns takes the first that is free. Use one for inputs and one for outputs.
 */
export class PortNamer {
  private assigned = new Map<string, string>()

  /** The names of the ports that exist now, in the same order. */
  assign(systemNames: readonly string[]): string[] {
    const keys = distinctKeys(systemNames)
    const assigned = new Map([...this.assigned].filter(([key]) => keys.includes(key)))
    const taken = new Set(assigned.values())
    keys.forEach((key, index) => {
      if (assigned.has(key)) return
      const base = stablePortName(systemNames[index]!)
      let name = base
      for (let twin = 2; taken.has(name); twin++) name = `${base} #${twin}`
      taken.add(name)
      assigned.set(key, name)
    })
    this.assigned = assigned
    return keys.map((key) => assigned.get(key)!)
  }
}

/** macOS gives identical devices the very same name, so only their order tells them apart. */
function distinctKeys(systemNames: readonly string[]): string[] {
  const counts = new Map<string, number>()
  return systemNames.map((name) => {
    const count = (counts.get(name) ?? 0) + 1
    counts.set(name, count)
    return `${count} ${name}`
  })
}
