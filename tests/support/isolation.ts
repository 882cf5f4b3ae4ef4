import { readlinkSync } from 'node:fs'
import { networkInterfaces } from 'node:os'

/** Anywhere else, a test could change the tempo of somebody's Link session, or send OSC into their show. */
export function checkIsolation() {
  const isOwn = process.env.OWN_NAMESPACE === readlinkSync('/proc/self/ns/net')
  if (!isOwn || Object.keys(networkInterfaces()).join() !== 'lo')
    throw new Error('This runs only inside scripts/rigs/with-loopback. Use `npm run e2e` or `npm run bench`.')
}
