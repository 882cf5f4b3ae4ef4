import { z } from 'zod'
import { exportOptionsSchema } from '../../core/model/contract/export'
import { nameSchema, portNameSchema } from '../../core/model/names'
import { controlTargetSchema } from '../../core/model/pattern/target'
import { clipNumberSchema, SLOT_COUNT, slotNumberSchema as slot } from '../../core/model/set/slot'
import { instrumentIdSchema } from '../../core/model/sound/instruments'
import { soundSchema } from '../../core/model/sound/sound'
import type { AppRequest } from '../../preload/api'
import { preferencesSchema } from './settings'

export const requestSchema: z.ZodType<AppRequest> = z.discriminatedUnion('type', [
  z.object({
    type: z.enum([
      'newSet',
      'openSet',
      'openDemo',
      'openStarter',
      'saveSet',
      'saveSetAs',
      'openTuning',
      'openProfile',
      'cancelExport',
      'chooseLibraryFolder',
      'closeSongOffer',
    ]),
  }),
  z.object({ type: z.enum(['openPattern', 'savePattern', 'exportNorns', 'saveToLibrary']), slot }),
  z.object({
    type: z.literal('loadFromLibrary'),
    id: z.string().max(64),
    slot,
    clip: clipNumberSchema.optional(),
  }),
  z.object({
    type: z.literal('putGesture'),
    id: z.string().max(64),
    target: controlTargetSchema,
    slot: slot.optional(),
  }),
  z.object({
    type: z.literal('openSong'),
    choice: z.object({
      parts: z.array(z.int().min(0)).min(1).max(SLOT_COUNT).nullable(),
      timing: z.enum(['beats', 'seconds']),
    }),
  }),
  z.object({ type: z.literal('exportMidi'), source: exportOptionsSchema.shape.source }),
  z.object({ type: z.enum(['exportAudio', 'bounce']), options: exportOptionsSchema }),
  z.object({ type: z.literal('locateSound'), file: z.string() }),
  z.object({ type: z.literal('openDeviceList'), port: portNameSchema }),
  z.object({ type: z.literal('saveProfile'), input: portNameSchema }),
  z.object({ type: z.literal('removeProfile'), name: nameSchema }),
  z.object({ type: z.literal('savePreset'), instrument: instrumentIdSchema, name: nameSchema }),
  z.object({ type: z.literal('removePreset'), preset: soundSchema }),
  z.object({ type: z.literal('preferences'), preferences: preferencesSchema.partial() }),
  z.object({ type: z.enum(['fullScreen', 'allowInput']), on: z.boolean() }),
])
