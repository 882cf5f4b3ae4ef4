import { createHash } from 'node:crypto'
import { readdir, stat } from 'node:fs/promises'
import { join, relative } from 'node:path'
import { splitFileName } from '../../core/util/text'
import { soleCurve } from '../../core/model/pattern/sole-curve'
import { messageOf, UserError } from '../../core/util/user-error'
import type { LibraryEntry } from '../../preload/api'
import { errorCode, readFailure } from '../files/file-errors'
import { readDocumentFile } from '../files/read-file'
import { drawThumbnail, summarise } from './thumbnail'

const PATTERN_FILE = /\.(knobpattern|midi?|rmi|smf|kar|data)$/i
const MAX_DEPTH = 3
const MAX_LIBRARY_FILES = 2000

export interface LibraryFile {
  readonly path: string
  readonly entry: LibraryEntry
}

type Preview = Omit<LibraryEntry, 'id' | 'name'>

/** Lists the patterns in a folder and its subfolders. It reads again only the files that have changed. */
export class LibraryIndex {
  private previews = new Map<string, Preview>()

  async list(folder: string): Promise<LibraryFile[]> {
    const paths: string[] = []
    await collect(folder, MAX_DEPTH, paths).catch((error: unknown) => {
      // The usual folder is only made by the first save.
      if (errorCode(error) !== 'ENOENT') throw readFailure(folder, error)
    })
    const previews = new Map<string, Preview>()
    const files: LibraryFile[] = []
    for (const path of paths) {
      const stats = await stat(path).catch(() => null)
      const version = `${path}\n${stats?.size}\n${stats?.ctimeMs}`
      const preview = this.previews.get(version) ?? (await readPreview(path))
      previews.set(version, preview)
      const id = createHash('sha256').update(path).digest('hex')
      files.push({ path, entry: { id, name: displayName(relative(folder, path)), ...preview } })
    }
    this.previews = previews
    return files
  }
}

/** A folder's own files come before those of its subfolders. */
async function collect(folder: string, depth: number, paths: string[]): Promise<void> {
  const byName = new Intl.Collator('en', { numeric: true, sensitivity: 'base' })
  const items = (await readdir(folder, { withFileTypes: true }))
    .filter(({ name }) => !name.startsWith('.'))
    .sort((a, b) => byName.compare(splitFileName(a.name).stem, splitFileName(b.name).stem))
  for (const item of items) {
    if (paths.length === MAX_LIBRARY_FILES) return
    if (!item.isDirectory() && PATTERN_FILE.test(item.name)) paths.push(join(folder, item.name))
  }
  for (const item of depth > 0 ? items : []) {
    // One subfolder that cannot be read does not hide the rest.
    if (item.isDirectory()) await collect(join(folder, item.name), depth - 1, paths).catch(() => {})
  }
}

/** Such as "Bass / Filter walk". */
function displayName(relativePath: string): string {
  const folders = relativePath.split(/[/\\]/).slice(0, -1)
  return [...folders, splitFileName(relativePath).stem].join(' / ').normalize()
}

async function readPreview(path: string): Promise<Preview> {
  try {
    const document = await readDocumentFile(path)
    if (document.kind !== 'pattern') throw new UserError(`It is a ${document.kind}, not a pattern.`)
    const { pattern } = document
    const isGesture = soleCurve(pattern) !== undefined
    return { summary: summarise(pattern), thumbnail: drawThumbnail(pattern), isGesture, problem: null }
  } catch (error) {
    return {
      summary: '',
      thumbnail: [],
      isGesture: false,
      problem: messageOf(error).replace(`${path}: `, ''),
    }
  }
}
