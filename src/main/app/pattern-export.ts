import type { ExportSource } from '../../core/model/contract/export'
import { lengthOf } from '../../core/engine/export/source'
import { exportName } from './audio-export'
import { showNotes, type AppServices } from './services'
import { FILE_TYPES } from './dialogs'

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
