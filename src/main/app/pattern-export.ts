import type { ExportSource } from '../../core/model/contract/export'
import { lengthOf } from '../../core/engine/export/source'
import { safeFileName } from '../../core/util/file-name'
import { exportName } from './audio-export'
import { showNotes, type AppServices } from './services'
import { FILE_TYPES } from './dialogs'
import { patternInSlot } from './patterns'

export async function exportMidi(services: AppServices, source: ExportSource): Promise<void> {
  await services.engine.flush()
  const { set } = services.engine
  // A source with nothing in it is refused before the user has chosen a file.
  lengthOf(set, source)
  const path = await services.dialogs.fileToSave('Export MIDI file', FILE_TYPES.midi, exportName(set, source))
  if (!path) return
  const notes = await services.files.call('exportMidi', path, set, source)
  services.page.notify({ level: 'info', text: `Exported ${path}.` })
  showNotes(services, notes)
}

export async function exportNorns(services: AppServices, slot: number): Promise<void> {
  const pattern = await patternInSlot(services, slot)
  const path = await services.dialogs.fileToSave(
    'Export norns pattern',
    FILE_TYPES.norns,
    safeFileName(pattern.name),
  )
  if (!path) return
  await services.files.call('exportNorns', path, pattern)
  services.page.notify({ level: 'info', text: `Exported ${path}.` })
}
