import { z } from 'zod'
import { instrumentSchema } from '../sound/instruments'
import { KIT_BANK, type SampledSound } from '../sound/sampled'
import type { SoundFile } from '../sound/sound-files'
import { isSampled, type SoundRequest } from '../sound/sound-finder'

export const soundRequestSchema: z.ZodType<SoundRequest> = z.object({
  settings: instrumentSchema.refine(isSampled),
  bank: z.int().min(0).max(KIT_BANK),
  program: z.int().min(0).max(127),
})

/** What the window shows of an audio file. */
export interface SampleSummary {
  readonly file: string
  readonly seconds: number
  /** The file's own, if it has one. */
  readonly root: number | undefined
  /** As shares of its length. */
  readonly loop: { readonly start: number; readonly end: number } | undefined
  /** The lowest and the highest value of each stretch in turn. */
  readonly outline: Float32Array
}

export interface SoundSummary {
  /** The name of a bank's preset. */
  readonly preset: string | undefined
  readonly samples: readonly SampleSummary[]
}

export interface SoundProblem {
  /** As the set names it, if another file could put it right. */
  readonly file: string | undefined
  readonly text: string
}

export type SoundResult =
  { readonly sound: SampledSound; readonly summary: SoundSummary } | { readonly problem: SoundProblem }

export const BANK_PLACES = ['builtIn', 'set', 'library'] as const
export type BankPlace = (typeof BANK_PLACES)[number]

/** A `soundFont` instrument plays one of its presets, given `source` and the preset's bank and program. */
export interface BankListing {
  readonly name: string
  /** Empty for the General MIDI bank. */
  readonly source: Partial<SoundFile>
  /** Bank 128 holds the drum kits. */
  readonly presets: readonly { readonly bank: number; readonly program: number; readonly name: string }[]
  /** Why it cannot be read, or null. */
  readonly problem: string | null
}
