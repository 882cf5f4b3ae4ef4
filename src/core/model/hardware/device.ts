import { z } from 'zod'
import { nameSchema } from '../names'
import { midiChannelSchema } from '../pattern/target'

export const MAX_DEVICE_CONTROLS = 4096
export const MAX_STEPS = 1024
export const MAX_14_BITS = 16383

const value = z.int().min(0).max(MAX_14_BITS)

const controlSchema = z
  .object({
    name: nameSchema,
    section: nameSchema,
    kind: z.enum(['cc', 'nrpn']),
    number: value,
    /** The CC that carries the low seven bits of a 14-bit CC. */
    fineCc: z.int().min(0).max(127).optional(),
    /** These and the steps are whole values, also where two bytes carry one. */
    min: value,
    max: value,
    initial: value.optional(),
    /** The middle of its range means none. */
    centred: z.boolean(),
    steps: z.array(z.object({ from: value, to: value, name: nameSchema })).max(MAX_STEPS),
    /** The channels on which the user chose this row, out of several that have its number. */
    chosenOn: z.array(midiChannelSchema).max(16).optional(),
  })
  .refine(({ kind, number }) => kind === 'nrpn' || number <= 127, 'a CC’s number is at most 127')
  .refine(({ min, max }) => min <= max, 'min is above max')
export type DeviceControl = z.infer<typeof controlSchema>

/** What an output's synthesiser calls its controls. */
export const deviceSchema = z.object({
  name: nameSchema,
  /** Which data byte takes an NRPN whose values fit in one: CC 6 or CC 38. Makers differ, and the lists do not say. */
  shortNrpns: z.enum(['coarse', 'fine']),
  /** Where a value of fewer than 14 bits lies in a pair of CCs. Makers differ here too; left out, it is on the left. */
  shortPairs: z.enum(['left', 'right']).optional(),
  controls: z.array(controlSchema).max(MAX_DEVICE_CONTROLS),
})
export type Device = z.infer<typeof deviceSchema>

export const MAX_ROUND_TRIP_MS = 500

const milliseconds = z.number().min(0).max(MAX_ROUND_TRIP_MS)

/** How long after a note leaves an output its sound arrives, by each of three ways. */
export const roundTripSchema = z.object({
  /** In a bounce. */
  recordedMs: milliseconds,
  /** At the input's strip, where it meets the built-in sound. */
  monitoredMs: milliseconds,
  /** At the synthesiser's own socket. */
  directMs: milliseconds,
})
export type RoundTrip = z.infer<typeof roundTripSchema>
