import { z } from 'zod'
import { portNameSchema } from './names'
import { midiChannelSchema } from './pattern/target'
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
