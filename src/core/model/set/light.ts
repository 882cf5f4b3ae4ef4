import { z } from 'zod'
import { midiChannelSchema } from '../pattern/target'

/** What the pad of a clip or a scene can show, each with what a light that has no colour for it shows. */
export const PAD_STATES = {
  empty: 'off',
  stopped: 'off',
  queued: 'on',
  playing: 'on',
  stopping: 'off',
  armed: 'on',
  recording: 'on',
  overdubbing: 'on',
} as const
export type PadState = keyof typeof PAD_STATES
export type LightState = PadState | 'on' | 'off'

const sevenBits = z.int().min(0).max(127)

/** Many devices make a light flash or pulse by the channel on which they are sent its value. */
const colourSchema = z.object({ value: sevenBits, midiChannel: midiChannelSchema.optional() })
export type Colour = z.infer<typeof colourSchema>

/** For a button whose light takes other values than 127 and 0, or has another address than the button. */
export const lightSchema = z.object({
  on: sevenBits.default(127),
  off: sevenBits.default(0),
  number: sevenBits.optional(),
  midiChannel: midiChannelSchema.optional(),
  colours: z.partialRecord(z.enum(Object.keys(PAD_STATES) as PadState[]), colourSchema).optional(),
})
export type Light = z.infer<typeof lightSchema>

export const PLAIN_LIGHT = lightSchema.parse({})

export function colourOf(light: Light, state: LightState): Colour {
  if (state === 'on' || state === 'off') return { value: light[state] }
  return light.colours?.[state] ?? { value: light[PAD_STATES[state]] }
}
