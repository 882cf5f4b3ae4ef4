import { realpath } from 'node:fs/promises'
import { constants } from 'node:os'
import { describePart, hardwareParts } from '../../core/engine/export/hardware-parts'
import { planExport } from '../../core/engine/export/plan'
import { scriptParts } from '../../core/engine/export/script-parts'
import { exportOptionsSchema, type ExportOptions } from '../../core/model/contract/export'
import { decibels } from '../../core/util/numbers'
import { UserError } from '../../core/util/user-error'
import { exportAudio } from '../export/export-audio'
import { holdMemorySteady } from '../export/steady-memory'
import { placesOfSet } from '../sounds/places'
import { STOP_SIGNALS } from '../system/exit'
import { loadToPlay, naturalLength, workingOn, type Loaded, type LoadOptions } from './load'
import { redrawLine, showProgress, tell, tellNotes } from './report'

interface RenderOptions extends LoadOptions {
  readonly output: string
  readonly seconds?: number
  readonly bars?: number
  readonly sampleRate: string
  readonly bitDepth: string
  readonly tail?: ExportOptions['tail']
  readonly stems?: boolean
  readonly normalise?: boolean
}

export async function render(file: string, flags: RenderOptions): Promise<void> {
  const loaded = await loadToPlay(file, flags)
  const { output } = flags
  await checkOutput(output, flags.input === undefined ? [file] : [file, flags.input])
  holdMemorySteady()
  await workingOn(file, () =>
    cancellable(async (signal) => {
      const { set, source, input } = loaded
      const options = await exportOptions(loaded, flags)
      const leftOut = [
        ...hardwareParts(set, source).filter(({ certain }) => certain),
        ...(await scriptParts(set, source, planExport(set, options, input).seconds)),
      ].map(describePart)
      if (leftOut.length > 0)
        tellNotes(file, [
          ...leftOut,
          'That sound cannot be rendered. To have it, bounce from the window’s Export dialog.',
        ])
      const { files, seconds, peak, notes } = await exportAudio({
        set,
        input,
        options,
        path: output,
        places: await placesOfSet(file),
        signal,
        onProgress: showProgress,
      }).finally(() => redrawLine(''))
      tellNotes(output, notes)
      const level = peak > 0 ? `peak ${decibels(peak).toFixed(1)} dBFS` : 'silent'
      tell(`Wrote ${files.join(', ')}: ${seconds.toFixed(2)} s, ${level}.`)
    }),
  )
}

async function exportOptions(loaded: Loaded, flags: RenderOptions): Promise<ExportOptions> {
  const count = flags.seconds ?? flags.bars
  // Called only to throw if there is no natural length, because its message names the flag to add.
  if (count === undefined) await naturalLength(loaded)
  return exportOptionsSchema.parse({
    source: loaded.source,
    length: count === undefined ? null : { unit: flags.bars ? 'bars' : 'seconds', count },
    sampleRate: Number(flags.sampleRate),
    bitDepth: Number(flags.bitDepth),
    tail: flags.tail ?? (count === undefined ? 'ring' : 'cut'),
    stems: flags.stems ?? false,
    normalise: flags.normalise ?? false,
  })
}

async function checkOutput(output: string, inputs: readonly string[]): Promise<void> {
  if (/\.(mp3|flac|ogg|opus|m4a|aac|aiff?)$/i.test(output))
    throw new UserError(`${output}: Knobloop writes only WAV. End the name in .wav.`)
  if (/\.(midi?|knobloop|knobpattern)$/i.test(output))
    throw new UserError(`${output}: render writes WAV. For that format, use "knobloop convert".`)
  const target = await realpath(output).catch(() => undefined)
  for (const input of inputs)
    if (target === (await realpath(input)))
      throw new UserError(`${output}: That is the file being read. Choose another name.`)
}

/** Turns Ctrl-C into an abort, so that the work can clear up after itself. A second one ends the process at once. */
async function cancellable(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController()
  const cancel = (name: (typeof STOP_SIGNALS)[number]): void => controller.abort(name)
  for (const name of STOP_SIGNALS) process.once(name, cancel)
  try {
    await work(controller.signal)
  } catch (error) {
    if (!controller.signal.aborted) throw error
    tell('Cancelled. Nothing was written.')
    process.exitCode = 128 + constants.signals[controller.signal.reason as (typeof STOP_SIGNALS)[number]]
  } finally {
    for (const name of STOP_SIGNALS) process.off(name, cancel)
  }
}
