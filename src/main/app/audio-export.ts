import { dirname } from 'node:path'
import type { ExportOptions, ExportSource } from '../../core/model/contract/export'
import { hardwareParts } from '../../core/engine/export/hardware-parts'
import { instrumentsHeard } from '../../core/engine/export/sampled-instruments'
import { planExport } from '../../core/engine/export/plan'
import type { KnobSet } from '../../core/model/set/set'
import { slotLabel } from '../../core/model/set/slot'
import { safeFileName } from '../../core/util/text'
import { Signal } from '../../core/util/signal'
import { UserError } from '../../core/util/user-error'
import type { ExportRequest, ExportResult } from '../export/export-audio'
import { exportInThread } from '../export/export-in-thread'
import { showNotes, type AppServices } from './services'
import { FILE_TYPES } from './dialogs'
import { bounce } from './hardware/bounce'
import { InputRecorder } from './hardware/input-recorder'

/** The name to suggest for an exported file, such as "Night drive - Filter walk". */
export function exportName(set: KnobSet, source: ExportSource): string {
  const part =
    (source.kind === 'slot' && slotLabel(set.slots[source.slot - 1]!, source.slot)) ||
    (source.kind === 'scene' && set.scenes[source.scene - 1]?.name) ||
    (source.kind === 'performance' && set.performances.find(({ id }) => id === source.id)?.name)
  return safeFileName(part ? `${set.name} - ${part}` : set.name)
}

/** One export of audio at a time, while everything else carries on. */
export class AudioExport {
  readonly progressed = new Signal()
  /** From 0 to 1, or null when none runs. */
  progress: number | null = null

  readonly recorder: InputRecorder

  private running: { readonly abort: AbortController; readonly done: Promise<void> } | null = null

  constructor(private readonly services: AppServices) {
    this.recorder = new InputRecorder(services.engine)
  }

  /** A bounce plays in real time, and has the audio input in it. */
  async start(options: ExportOptions, { bounces = false } = {}): Promise<void> {
    const { engine, dialogs, page, files, sounds } = this.services
    let done: Promise<void> | undefined
    await this.services.inTurn(async () => {
      if (this.running) throw new UserError('An export is running. Wait for it, or cancel it.')
      await engine.flush()
      const { set } = engine
      const { places } = sounds
      // Whatever can be refused is refused before the user has chosen a file.
      planExport(set, options)
      await sounds.check(instrumentsHeard({ set, options }))
      const parts = bounces ? hardwareParts(set, options.source) : []
      this.recorder.checkPorts(parts.flatMap(({ port, certain }) => (certain && port) || []))
      const write = bounces
        ? (request: ExportRequest) => bounce(files, this.recorder, request)
        : exportInThread
      const path = await dialogs.fileToSave('Export audio', FILE_TYPES.wav, exportName(set, options.source))
      if (!path) return
      const abort = new AbortController()
      done = page.attempt(() => this.render(write, { set, options, path, places, signal: abort.signal }))
      this.running = { abort, done }
    })
    await done
  }

  /** Resolves once its half-written files are gone. */
  async cancel(): Promise<void> {
    this.running?.abort.abort()
    await this.running?.done
  }

  private async render(
    write: (request: ExportRequest) => Promise<ExportResult>,
    request: ExportRequest,
  ): Promise<void> {
    const { page } = this.services
    const { path, signal } = request
    const onProgress = (share: number | null): void => {
      this.progress = share
      this.progressed.emit()
    }
    try {
      onProgress(0)
      const { files, notes } = await write({ ...request, onProgress })
      const what = files.length === 1 ? files[0] : `${files.length} stems to ${dirname(path)}`
      page.notify({ level: 'info', text: `Exported ${what}.` })
      showNotes(this.services, notes)
    } catch (error) {
      if (!signal?.aborted) throw error
      page.notify({ level: 'info', text: 'The export was cancelled.' })
    } finally {
      this.running = null
      onProgress(null)
    }
  }
}
