import { constants } from 'node:fs'
import { mkdir, open, readFile, rename, rm, stat } from 'node:fs/promises'
import { dirname } from 'node:path'
import { applyPatch, diffSets, type SetPatch } from '../../core/model/set/patch'
import { emptySet, type KnobSet } from '../../core/model/set/set'
import { messageOf, UserError } from '../../core/util/user-error'
import { writeAtomically } from '../files/atomic-write'
import { decodeJournal, encodeHeader, encodeRecord, type UnsavedWork } from './journal-format'

const WRITE_DELAY_MS = 200
const RETRY_DELAY_MS = 2000
/** The file is written afresh once the changes outweigh both this and the set itself. */
const COMPACT_AFTER_BYTES = 4 * 1024 * 1024

/** Follows the open set, and keeps it on disk for as long as it has unsaved work. */
export class Journal {
  set: KnobSet = emptySet()

  /** Null while there is nothing to keep. */
  private keeping: { readonly path: string | null } | null = null
  private unwritten: SetPatch[] = []
  /** How much more may be appended. At or below 0, the next write starts a new file. */
  private room = 0
  private failing = false
  private timer: NodeJS.Timeout | undefined
  private writes: Promise<void> = Promise.resolve()

  /** `onFailure` is told once for each run of failed writes, which are tried again. */
  constructor(
    private readonly file: string,
    private readonly onFailure: (cause: string) => void,
  ) {}

  /** What an earlier run left. A journal that cannot be read is moved aside, never written over. */
  async recover(): Promise<(UnsavedWork & { readonly writtenAt: number }) | null> {
    const found = await stat(this.file).catch(() => null)
    if (!found) return null
    try {
      return { ...decodeJournal(await readFile(this.file)), writtenAt: found.mtimeMs }
    } catch (error) {
      const aside = `${this.file}-${Math.round(found.mtimeMs)}.unread`
      await rename(this.file, aside)
      throw new UserError(`Unsaved work could not be recovered: ${messageOf(error)}. It is kept as ${aside}.`)
    }
  }

  /** Another set is open. The file stays as it is until `keep` or `discard`. */
  follow(set: KnobSet): void {
    this.set = set
    this.stopKeeping()
  }

  apply(patch: SetPatch): void {
    this.set = applyPatch(this.set, patch)
    if (!this.keeping) return
    this.unwritten.push(patch)
    this.writeSoon()
  }

  /** The set has unsaved work, and belongs to the file at `path`. */
  keep(path: string | null): void {
    this.keeping = { path }
    this.writeSoon()
  }

  /** The work was saved, or given up. */
  discard(): Promise<void> {
    this.stopKeeping()
    return this.inTurn(() => rm(this.file, { force: true }))
  }

  /** Resolves when everything so far is on the disk, or has failed to get there. */
  flush(): Promise<void> {
    clearTimeout(this.timer)
    this.timer = undefined
    const keeping = this.keeping
    return this.inTurn(() => (keeping && keeping === this.keeping ? this.write(keeping.path) : undefined))
  }

  private stopKeeping(): void {
    this.keeping = null
    this.unwritten = []
    this.room = 0
  }

  private writeSoon(): void {
    this.timer ??= setTimeout(() => void this.flush(), this.failing ? RETRY_DELAY_MS : WRITE_DELAY_MS).unref()
  }

  private inTurn(task: () => Promise<void> | undefined): Promise<void> {
    return (this.writes = this.writes.then(task).catch((error: unknown) => {
      // An append that failed may have left half a record, behind which nothing could be read.
      this.room = 0
      if (!this.failing) this.onFailure(messageOf(error))
      this.failing = true
      if (this.keeping) this.writeSoon()
    }))
  }

  private async write(path: string | null): Promise<void> {
    const patches = this.unwritten
    this.unwritten = []
    await (this.room > 0 ? this.append(encodeRecord({ path, patches })) : this.rewrite(path))
    this.failing = false
  }

  private async append(record: Buffer): Promise<void> {
    this.room -= record.length
    // Not created if it has gone: without its beginning it would be no journal.
    const handle = await open(this.file, constants.O_WRONLY | constants.O_APPEND)
    try {
      await handle.writeFile(record)
      await handle.datasync()
    } finally {
      await handle.close()
    }
  }

  private async rewrite(path: string | null): Promise<void> {
    const record = encodeRecord({ path, patches: [diffSets(emptySet(), this.set) ?? {}] })
    this.room = Math.max(COMPACT_AFTER_BYTES, record.length)
    await mkdir(dirname(this.file), { recursive: true })
    await writeAtomically(this.file, [encodeHeader(), record], { willRetry: true })
  }
}
