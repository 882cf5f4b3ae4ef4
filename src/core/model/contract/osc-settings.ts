import { z } from 'zod'
import { excerpt } from '../../util/text'
import { UserError } from '../../util/user-error'

export const NORNS_OSC_PORT = 10111
export const HIGHEST_PORT = 65535
const MOST_PEERS = 8

/** They belong to the computer, and never to a set. */
export const oscSettingsSchema = z.object({
  on: z.boolean(),
  /** It listens to other computers too. */
  network: z.boolean(),
  /** With null it only sends. */
  port: z.int().min(1).max(HIGHEST_PORT).nullable(),
  /** As the user typed it, for `readPeers`. */
  sendTo: z.string().max(1000),
})
export type OscSettings = z.infer<typeof oscSettingsSchema>

export const OSC_OFF: OscSettings = { on: false, network: false, port: NORNS_OSC_PORT, sendTo: '' }

export interface OscStatus {
  /** Every socket has been opened, or has failed. */
  readonly ready: boolean
  /** Where a surface can reach it, each as HOST:PORT. */
  readonly listening: readonly string[]
  /** Why it does not listen or send, in sentences. */
  readonly problems: readonly string[]
  /** The messages that have come, those of them that a flood has cost, and the packets that could not be read. */
  readonly received: number
  readonly thinned: number
  readonly bad: number
}

export const NO_OSC: OscStatus = {
  ready: false,
  listening: [],
  problems: [],
  received: 0,
  thinned: 0,
  bad: 0,
}

export interface OscPeer {
  readonly host: string
  readonly port: number
}

/** Reads a list such as "192.168.1.20:9000, localhost:57120". */
export function readPeers(text: string): OscPeer[] {
  const entries = [...new Set(text.replace(/\s*:\s*/g, ':').match(/[^\s,;]+/g))]
  if (entries.length > MOST_PEERS) throw new UserError(`OSC can be sent to at most ${MOST_PEERS} places.`)
  return entries.map((entry) => {
    const [, host, digits] = /^([\w.-]+):(\d+)$/.exec(entry) ?? []
    const port = Number(digits)
    if (host && port >= 1 && port <= HIGHEST_PORT) return { host, port }
    throw new UserError(
      `OSC cannot be sent to “${excerpt(entry)}”. Give a host and a port from 1 to ${HIGHEST_PORT}, such as 192.168.1.20:9000.`,
    )
  })
}
