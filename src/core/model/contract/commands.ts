import { z } from 'zod'
import { laneSettingsSchema, loopLengthSchema, MAX_LOOP_LENGTH } from '../pattern/pattern'
import { channelNameSchema, controlTargetSchema, midiChannelSchema } from '../pattern/target'
import { setFieldsSchema, tempoSchema } from '../set/set'
import { slotNumberSchema, slotSettingsSchema } from '../set/slot'
import { changesTo } from '../defaults'
import { clipCommandSchema } from './clip-commands'
import { clockCommandSchema } from './clock-commands'
import { gestureCommandSchema } from './gesture-commands'
import { instrumentCommandSchema } from './instrument-commands'
import { macroCommandSchema } from './macro-commands'
import { midiCommandSchema } from './midi-commands'
import { performanceCommandSchema } from './performance-commands'
import { sceneCommandSchema, songCommandSchema } from './scene-commands'
import { scriptCommandSchema } from './script-commands'
import { selectionCommandSchema } from './selection-commands'
import { clip, gesture, lane, position, slot } from './command-fields'

const pitch = z.int().min(0).max(127)
const noteSchema = z.object({
  time: position,
  duration: z.number().positive().max(MAX_LOOP_LENGTH),
  pitch: z.number().min(0).max(127),
  velocity: z.number().min(1).max(127),
})

const generalCommandSchema = z.discriminatedUnion('type', [
  z.object({ type: z.enum(['transport.play', 'transport.stop', 'transport.toggle', 'transport.tap']) }),
  z.object({ type: z.literal('transport.tempo'), bpm: tempoSchema }),
  /** With `slot`, it undoes that slot's last step. */
  z.object({ type: z.literal('undo'), slot: slotNumberSchema.optional() }),
  z.object({ type: z.literal('redo') }),
  z.object({ type: z.literal('panic') }),
  z.object({
    type: z.literal('set.update'),
    fields: changesTo(
      setFieldsSchema.pick({
        name: true,
        signature: true,
        metronome: true,
        countInBars: true,
        keepTurning: true,
        turning: true,
        knobs: true,
        followingKnobs: true,
        tuning: true,
      }),
    ),
  }),
  /** Loop while held: whatever is turned until it is let go loops. Toggles when `on` is left out. */
  z.object({ type: z.literal('turning.hold'), on: z.boolean().optional() }),
  /** Loop that: loops the one-way turn of that control, or else the latest, if it is still on offer. */
  z.object({ type: z.literal('turning.loop'), target: controlTargetSchema.optional() }),
  /** Layer next: the next movement that loops is added to what its knob does. Toggles when `on` is left out. */
  z.object({ type: z.literal('turning.layer'), on: z.boolean().optional() }),
  /** Stops every knob that loops, and takes it to where it was before. */
  z.object({ type: z.literal('knobs.home') }),
  /** Sets channels without recording them, as a preset does. */
  z.object({ type: z.literal('channels.set'), values: z.record(channelNameSchema, z.number()) }),
  /** A key of the computer keyboard. Velocity 0 releases it. `age` is the seconds that it has waited for a busy page. */
  z.object({
    type: z.literal('hand.note'),
    pitch,
    velocity: z.int().min(0).max(127),
    age: z.number().min(0).optional(),
  }),
  /** An on-screen knob. `held` keeps it from the loop while the pointer is down; send it again without to let go. */
  z.object({
    type: z.literal('hand.control'),
    target: controlTargetSchema,
    value: z.number(),
    held: z.boolean().optional(),
  }),
  /** Lets go of everything that the window holds, as when it loses the focus. */
  z.object({ type: z.literal('hand.release') }),
])

const slotCommandSchema = z.discriminatedUnion('type', [
  z.object({
    type: z.enum([
      'slot.select',
      /** Record, then play, then stop, then play again. */
      'slot.cycle',
      /** Begins a new take, or closes the one in progress and plays it. */
      'slot.record',
      'slot.play',
      'slot.toggle',
      'slot.clear',
      'slot.double',
      'slot.halve',
      /** Takes the tempo from a free loop, which becomes synced. */
      'slot.setTempo',
      /** Loops what was just played. A slot that is in use passes it on to the next empty one. */
      'slot.capture',
    ]),
    slot,
    clip,
  }),
  /** Without `at`, as the slot's `stopAt` says. Sent again while it waits, it stops at once. */
  z.object({ type: z.literal('slot.stop'), slot, at: slotSettingsSchema.shape.stopAt.unwrap().optional() }),
  /** Toggles when `on` is left out. During a take, it closes the loop and goes straight on. */
  z.object({ type: z.literal('slot.overdub'), slot, clip, on: z.boolean().optional() }),
  z.object({ type: z.literal('slot.update'), slot, clip, settings: changesTo(slotSettingsSchema), gesture }),
  /** Without `to`, into the next empty slot. */
  z.object({ type: z.literal('slot.duplicate'), slot, clip, to: slot }),
  /** Swaps two slots. Both play on. */
  z.object({ type: z.literal('slot.move'), slot, to: slotNumberSchema }),
  /** A captured pattern holds what was played around its window, so this also moves a capture's start and end. */
  z.object({
    type: z.literal('slot.window'),
    slot,
    clip,
    window: z.object({ start: position, end: loopLengthSchema }).nullable(),
    gesture,
  }),
])

const editCommandSchema = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('lane.update'),
    slot,
    clip,
    lane,
    settings: changesTo(laneSettingsSchema),
    gesture,
  }),
  z.object({ type: z.literal('lane.clear'), slot, clip, lane }),
  /** Makes the take or the blend that is heard the lane's own curve, or forgets its takes. */
  z.object({ type: z.enum(['lane.keepBlend', 'lane.clearTakes']), slot, clip, lane }),
  z.object({ type: z.literal('lane.retarget'), slot, clip, lane, target: controlTargetSchema }),
  /** An empty lane to draw in; notes when there is no target. In an empty slot it makes a one-bar pattern. */
  z.object({
    type: z.literal('lane.add'),
    slot,
    clip,
    target: controlTargetSchema.optional(),
    midiChannel: midiChannelSchema.optional(),
  }),
  /** Replaces the curve from the earliest point to the latest. */
  z.object({
    type: z.literal('lane.draw'),
    slot,
    clip,
    lane,
    points: z
      .array(z.object({ time: position, value: z.number() }))
      .min(1)
      .max(100_000),
    gesture,
  }),
  /** Removes the points, or the notes that begin, in [start, end]. */
  z.object({ type: z.literal('lane.erase'), slot, clip, lane, start: position, end: position, gesture }),
  /** Adds, deletes, or with both moves and resizes. Notes are named by time and pitch, since an overdub shifts indices. */
  z.object({
    type: z.literal('lane.notes'),
    slot,
    clip,
    lane,
    remove: z.array(z.object({ time: position, pitch: z.number() })).max(100_000),
    add: z.array(noteSchema).max(100_000),
    gesture,
  }),
])

export const commandSchema = z.discriminatedUnion('type', [
  generalCommandSchema,
  slotCommandSchema,
  clipCommandSchema,
  editCommandSchema,
  gestureCommandSchema,
  selectionCommandSchema,
  sceneCommandSchema,
  songCommandSchema,
  instrumentCommandSchema,
  macroCommandSchema,
  scriptCommandSchema,
  midiCommandSchema,
  clockCommandSchema,
  performanceCommandSchema,
])

export type GeneralCommand = z.infer<typeof generalCommandSchema>
export type SlotCommand = z.infer<typeof slotCommandSchema>
export type EditCommand = z.infer<typeof editCommandSchema>
export type Command = z.infer<typeof commandSchema>

/** Whether a command's type begins with the given word. */
export function isIn<Any extends { type: string }, Group extends string>(
  command: Any,
  group: Group,
): command is Extract<Any, { type: `${Group}.${string}` }> {
  return command.type.startsWith(`${group}.`)
}
