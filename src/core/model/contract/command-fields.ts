// The fields that many commands have.
import { z } from 'zod'
import { MAX_LOOP_LENGTH } from '../pattern/pattern'
import { clipNumberSchema, slotNumberSchema } from '../set/slot'

export { laneKeySchema as lane } from '../pattern/pattern'
/** Left out, it is the selected slot. */
export const slot = slotNumberSchema.optional()
/** Left out, it is the selected clip in the selected slot, and the present one in any other. */
export const clip = clipNumberSchema.optional()
export const position = z.number().min(0).max(MAX_LOOP_LENGTH)
/** Consecutive edits with the same value, such as the moves of one drag, are one step to undo. */
export const gesture = z.string().max(64).optional()
