import { mkdir, readdir } from 'node:fs/promises'
import { join } from 'node:path'
import type { BouncePlan } from '../../core/engine/bounce/plan'
import type { ExportOptions, ExportSource } from '../../core/model/contract/export'
import type { LonePattern } from '../../core/formats/document'
import { writeNorns } from '../../core/formats/norns/write'
import { writePattern } from '../../core/formats/native/pattern-file'
import type { KnobSet } from '../../core/model/set/set'
import { writeAtomically } from '../files/atomic-write'
import type { readDeviceListFile } from '../files/device-list-file'
import { writeFailure } from '../files/file-errors'
import { readDocumentFile } from '../files/read-file'
import { LibraryIndex, type LibraryFile } from './library-index'

const library = new LibraryIndex()
const builtIn = new LibraryIndex()

/** What the file thread does. */
export const fileService = {
  read: readDocumentFile,

  savePattern(path: string, pattern: LonePattern): Promise<void> {
    return writeAtomically(path, writePattern(pattern), { keepPrevious: true })
  },

  exportNorns(path: string, pattern: LonePattern): Promise<void> {
    return writeAtomically(path, writeNorns(pattern))
  },

  /** Returns notes on what was left out. */
  async exportMidi(path: string, set: KnobSet, source: ExportSource): Promise<readonly string[]> {
    // It brings the whole engine with it, which a start does not need.
    const { writeMidiFile } = await import('../../core/engine/export/midi-file')
    const { chunks, notes } = await writeMidiFile(set, source)
    await writeAtomically(path, chunks)
    return notes
  },

  async planBounce(set: KnobSet, options: ExportOptions): Promise<BouncePlan> {
    const { planBounce } = await import('../../core/engine/bounce/plan')
    return planBounce({ set, options })
  },

  async readDeviceList(path: string): ReturnType<typeof readDeviceListFile> {
    return (await import('../files/device-list-file')).readDeviceListFile(path)
  },

  listLibrary(folder: string): Promise<LibraryFile[]> {
    return library.list(folder)
  },

  listBuiltIn(folder: string): Promise<LibraryFile[]> {
    return builtIn.list(folder)
  },

  /** Never replaces a file: a name that is taken gets a number. Returns the name used. */
  async addToLibrary(folder: string, name: string, pattern: LonePattern): Promise<string> {
    await mkdir(folder, { recursive: true }).catch((error: unknown) => {
      throw writeFailure(folder, error)
    })
    const comparable = (file: string): string => file.normalize().toLowerCase()
    const taken = new Set((await readdir(folder)).map(comparable))
    let free = name
    for (let number = 2; taken.has(comparable(`${free}.knobpattern`)); number++) free = `${name} ${number}`
    await writeAtomically(join(folder, `${free}.knobpattern`), writePattern(pattern))
    return free
  },
}
