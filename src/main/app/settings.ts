import { copyFileSync, readFileSync } from 'node:fs'
import { mkdir } from 'node:fs/promises'
import { dirname, isAbsolute } from 'node:path'
import { z } from 'zod'
import { placeOf } from '../../core/formats/json/fields'
import { parseJson } from '../../core/formats/json/parse'
import { withOlderMidi } from '../../core/formats/native/versions'
import { decodeText } from '../../core/formats/text'
import { OSC_OFF, oscSettingsSchema } from '../../core/model/contract/osc-settings'
import { setFieldsSchema } from '../../core/model/set/set'
import { soundSchema } from '../../core/model/sound/sound'
import { withoutUndefined } from '../../core/util/objects'
import { Signal } from '../../core/util/signal'
import { messageOf } from '../../core/util/user-error'
import type { Preferences } from '../../preload/api'
import { writeAtomically } from '../files/atomic-write'
import { errorCode } from '../files/file-errors'

const MAX_RECENT_FILES = 10
const WRITE_DELAY_MS = 300

export const preferencesSchema = z.object({
  theme: z.enum(['system', 'dark', 'light']),
  audioDevice: z.string().max(300),
  audioBuffer: z.int().min(0).max(16384),
  hintsDismissed: z.boolean(),
  osc: oscSettingsSchema,
})
const DEFAULT_PREFERENCES: Preferences = {
  theme: 'dark',
  audioDevice: '',
  audioBuffer: 0,
  hintsDismissed: false,
  osc: OSC_OFF,
}

const pathSchema = z.string().refine(isAbsolute)
const boundsSchema = z.object({ x: z.int32(), y: z.int32(), width: z.int32(), height: z.int32() })

// Each setting falls back by itself, so that one bad value does not cost the others.
const settingsSchema = z.object({
  preferences: preferencesSchema
    .extend({ osc: oscSettingsSchema.catch(OSC_OFF) })
    .partial()
    .catch({})
    .transform((chosen): Preferences => ({ ...DEFAULT_PREFERENCES, ...chosen })),
  window: z.object({ bounds: boundsSchema, maximised: z.boolean() }).nullable().catch(null),
  /** Null until a set has been open: the first launch. */
  lastSet: z
    .union([z.enum(['demo', 'piece', 'new']), z.object({ path: pathSchema })])
    .nullable()
    .catch(null),
  recentFiles: z.array(pathSchema).max(MAX_RECENT_FILES).catch([]),
  /** The ports and mappings for a set that has no file to bring its own. */
  rig: setFieldsSchema
    .pick({ mappings: true })
    .extend({ midi: z.preprocess(withOlderMidi, setFieldsSchema.shape.midi) })
    .nullable()
    .catch(null),
  /** The player's own. One that cannot be read does not cost the others. */
  presets: z
    .array(soundSchema.nullable().catch(null))
    .catch([])
    .transform((presets) => presets.filter((preset) => preset !== null)),
  libraryFolder: pathSchema.nullable().catch(null),
  /** Where the next file dialog opens. */
  lastFolder: pathSchema.nullable().catch(null),
})
export type Settings = z.infer<typeof settingsSchema>

/** Owns the settings that are kept between runs, and their file. A damaged file gives defaults, so the app still starts. */
export class SettingsFile {
  readonly changed = new Signal<[change: Partial<Settings>]>()
  readonly writeFailed = new Signal<[cause: string]>()
  /** What could not be read, in sentences for the user. */
  readonly damage: string | undefined
  current: Settings

  private timer: NodeJS.Timeout | undefined
  private writes: Promise<void> = Promise.resolve()
  private failing = false

  constructor(private readonly file: string) {
    try {
      const stored = parseJson(decodeText(readFileSync(file)))
      this.current = settingsSchema.parse(stored)
      const lost = firstLoss(stored, this.current, '')
      if (lost) this.damage = `A setting could not be read, and was left out: ${lost}.`
    } catch (error) {
      const cause = error instanceof z.ZodError ? 'The file holds something else.' : messageOf(error)
      if (errorCode(error) !== 'ENOENT')
        this.damage = `The settings could not be read, so they are back to their defaults. ${cause}`
      // A first launch plays the demo by itself. A damaged file must not cause that in front of an audience.
      this.current = settingsSchema.parse(this.damage ? { lastSet: 'demo' } : {})
    }
    if (this.damage) this.damage += keepCopy(file)
  }

  update(change: Partial<Settings>): void {
    this.current = { ...this.current, ...change }
    this.timer ??= setTimeout(() => void this.flush(), WRITE_DELAY_MS)
    this.changed.emit(change)
  }

  updatePreferences(change: Partial<Preferences>): void {
    this.update({ preferences: { ...this.current.preferences, ...withoutUndefined(change) } })
  }

  addRecentFile(path: string): void {
    const others = this.current.recentFiles.filter((other) => other !== path)
    this.update({ recentFiles: [path, ...others].slice(0, MAX_RECENT_FILES) })
  }

  flush(): Promise<void> {
    if (this.timer) this.writes = this.writes.then(() => this.write())
    clearTimeout(this.timer)
    this.timer = undefined
    return this.writes
  }

  private async write(): Promise<void> {
    try {
      await mkdir(dirname(this.file), { recursive: true })
      await writeAtomically(this.file, [`${JSON.stringify(this.current, null, 2)}\n`], { willRetry: true })
      this.failing = false
    } catch (error) {
      if (!this.failing) this.writeFailed.emit(messageOf(error))
      this.failing = true
    }
  }
}

/** The place of the first stored value that reading has dropped or replaced. */
function firstLoss(stored: unknown, read: unknown, place: string): string | undefined {
  if (typeof stored !== 'object' || !stored || typeof read !== 'object' || !read)
    return stored === read ? undefined : place
  for (const [key, value] of Object.entries(stored)) {
    const own = placeOf(place, Array.isArray(stored) ? Number(key) : key)
    const lost = firstLoss(value, (read as Record<string, unknown>)[key], own)
    if (lost) return lost
  }
  return undefined
}

/** The next write would lose the player's presets and mappings for good. Returns a sentence that says where they are. */
function keepCopy(file: string): string {
  try {
    copyFileSync(file, `${file}.unread`)
    return ` The file is kept as ${file}.unread.`
  } catch {
    return ''
  }
}
