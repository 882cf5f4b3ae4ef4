import type { ExportSource } from '../../core/contract/export'
import { lengthOf } from '../../core/export/source'
import { safeFileName } from '../../core/util/file-name'
import { exportName } from './audio-export'
import { showNotes, type Desk } from './desk'
import { FILE_TYPES } from './dialogs'
import { patternInSlot } from './patterns'

export async function exportMidi(desk: Desk, source: ExportSource): Promise<void> {
  await desk.engine.flush()
  const { set } = desk.engine
  // A source with nothing in it is refused before the user has chosen a file.
  lengthOf(set, source)
  const path = await desk.dialogs.fileToSave('Export MIDI file', FILE_TYPES.midi, exportName(set, source))
  if (!path) return
  const notes = await desk.files.call('exportMidi', path, set, source)
  desk.page.notify({ level: 'info', text: `Exported ${path}.` })
  showNotes(desk, notes)
}

export async function exportNorns(desk: Desk, slot: number): Promise<void> {
  const pattern = await patternInSlot(desk, slot)
  const path = await desk.dialogs.fileToSave(
    'Export norns pattern',
    FILE_TYPES.norns,
    safeFileName(pattern.name),
  )
  if (!path) return
  await desk.files.call('exportNorns', path, pattern)
  desk.page.notify({ level: 'info', text: `Exported ${path}.` })
}
