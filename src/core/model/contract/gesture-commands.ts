import { z } from 'zod'
import { laneKeySchema } from '../pattern/pattern'
import { GESTURE_KNOBS } from '../set/gesture-knobs'
import { slotNumberSchema } from '../set/slot'

/** Without `lane`, it is the one that is in hand: that of the knob that was last touched. */
const whichLane = { slot: slotNumberSchema.optional(), lane: laneKeySchema.optional() }

/** What knobs and pads do to a lane while it plays. */
export const gestureCommandSchema = z.discriminatedUnion('type', [
  /** For `blend`, the value goes from 0 to 1 over all the takes. Turns with the same `gesture` are one step to undo. */
  z.object({
    type: z.literal('gesture.turn'),
    ...whichLane,
    knob: z.enum(GESTURE_KNOBS),
    value: z.number(),
    gesture: z.string().max(500).default(''),
  }),
  /** To the next earlier take, or with −1 the next later one, going round. */
  z.object({ type: z.literal('gesture.step'), ...whichLane, by: z.literal([1, -1]) }),
  /** Turns `vary` fully on, or off. */
  z.object({ type: z.literal('gesture.vary'), ...whichLane }),
])

export type GestureCommand = z.infer<typeof gestureCommandSchema>
