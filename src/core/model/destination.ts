import { z } from 'zod'
import { portNameSchema } from './names'
import { midiChannelSchema, portOfTarget, type ControlTarget } from './pattern/target'
import { instrumentIdSchema, type InstrumentId } from './sound/instruments'

export const destinationSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('instrument'), instrument: instrumentIdSchema }),
  // An empty port is the set's main output. A null channel leaves each message on the channel it was played on.
  z.object({ kind: z.literal('port'), port: portNameSchema, midiChannel: midiChannelSchema.nullable() }),
])
export type Destination = z.infer<typeof destinationSchema>

/** Undefined for a port. */
export function instrumentAt(to: Destination): InstrumentId | undefined {
  return to.kind === 'instrument' ? to.instrument : undefined
}

/** Where a control goes from a slot that plays to `to`. */
export function destinationOf(target: ControlTarget, to: Destination): Destination {
  const port = portOfTarget(target)
  return port === undefined ? to : { kind: 'port', port, midiChannel: null }
}

/** Null for an instrument, and for a main output that has not been chosen. */
export function outputOf(to: Destination, mainOutput: string | null): string | null {
  return to.kind === 'port' ? to.port || mainOutput : null
}
