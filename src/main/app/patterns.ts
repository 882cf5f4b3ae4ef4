import type { LonePattern, PatternDocument } from '../../core/formats/document'
import { hasOtherClips } from '../../core/model/set/clips'
import { slotAsShown } from '../../core/model/set/set'
import { slotLabel } from '../../core/model/set/slot'
import { safeFileName } from '../../core/util/text'
import { UserError } from '../../core/util/user-error'
import type { ExportSource } from '../../core/model/contract/export'
import { lengthOf } from '../../core/engine/export/source'
import { onBuiltIns } from '../../core/model/pattern/move-gestures'
import { showNotes, type AppServices } from './services'
import { FILE_TYPES } from './dialogs'
import { AS_A_SONG } from './importer'
import { exportName } from './audio-export'

export async function readPatternFile({ files }: AppServices, path: string): Promise<PatternDocument> {
  const document = await files.call('read', path, AS_A_SONG)
  if (document.kind !== 'pattern') {
    throw new UserError(`${path}: It is a ${document.kind}, not a pattern. Use File > Open.`)
  }
  return document
}

export async function loadPatternFile(services: AppServices, path: string, slot: number): Promise<void> {
  await services.importer.place(await readPatternFile(services, path), path, slot)
}

export async function choosePattern(services: AppServices, slot: number): Promise<void> {
  const { pattern, midi, norns } = FILE_TYPES
  const path = await services.dialogs.fileToOpen(`Open a pattern in slot ${slot}`, [pattern, midi, norns])
  if (path) await loadPatternFile(services, path, slot)
}

/** Includes a take in progress. */
export async function patternInSlot({ engine }: AppServices, number: number): Promise<LonePattern> {
  await engine.flush()
  const { tempo, signature, instruments } = engine.set
  const slot = slotAsShown(engine.set, number)
  const name = (hasOtherClips(slot) && slot.clipName) || slotLabel(slot, number)
  if (!slot.pattern) throw new UserError(`${name} is empty: record into it first.`)
  return { pattern: onBuiltIns(slot.pattern, instruments), name, speed: slot.speed, tempo, signature }
}

/** The ways to write one pattern, by the file thread's name for each. */
const WRITERS = {
  savePattern: { title: 'Save pattern', type: FILE_TYPES.pattern, done: 'Saved' },
  exportNorns: { title: 'Export norns pattern', type: FILE_TYPES.norns, done: 'Exported' },
}

export async function writeSlot(
  services: AppServices,
  slot: number,
  way: keyof typeof WRITERS,
): Promise<void> {
  const { title, type, done } = WRITERS[way]
  const pattern = await patternInSlot(services, slot)
  const path = await services.dialogs.fileToSave(title, type, safeFileName(pattern.name))
  if (!path) return
  await services.files.call(way, path, pattern)
  services.page.notify({ level: 'info', text: `${done} ${path}.` })
}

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
