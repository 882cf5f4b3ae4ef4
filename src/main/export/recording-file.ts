import { randomUUID } from 'node:crypto'
import { readSync } from 'node:fs'
import { open, rm, type FileHandle } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import type { ReadFrames } from '../../core/engine/bounce/recording'
import { UserError } from '../../core/util/user-error'
import { writeFailure } from '../files/file-errors'

/** Two 32-bit floats. */
const FRAME_BYTES = 8
/** About a minute and a half of sound. */
const MOST_WAITING_BYTES = 32 * 1024 * 1024

/** The audio input's sound during a bounce. It lies beside the export, since a system's own scratch folder may be memory. */
export class RecordingFile {
  private writes: Promise<void> = Promise.resolve()
  private waitingBytes = 0
  private failure: unknown

  private constructor(
    private readonly handle: FileHandle,
    private readonly path: string,
    private readonly exportPath: string,
  ) {}

  static async beside(exportPath: string): Promise<RecordingFile> {
    const path = join(dirname(exportPath), `.knobloop-input-${randomUUID()}`)
    const handle = await open(path, 'wx+', 0o600).catch((error: unknown) => {
      throw writeFailure(exportPath, error)
    })
    // An open file needs no name, and without one not even a crash leaves it behind. Some network disks refuse.
    await rm(path).catch(() => {})
    return new RecordingFile(handle, path, exportPath)
  }

  /** For `frameReader`, on any thread. */
  get descriptor(): number {
    return this.handle.fd
  }

  append({ buffer, byteOffset, byteLength }: Float32Array): void {
    if (this.waitingBytes > MOST_WAITING_BYTES) this.failure ??= new UserError('The disk is too slow.')
    if (this.failure) return
    this.waitingBytes += byteLength
    this.writes = this.writes
      .then(() => this.handle.writeFile(new Uint8Array(buffer, byteOffset, byteLength)))
      .catch((error: unknown) => void (this.failure ??= error))
      .then(() => void (this.waitingBytes -= byteLength))
  }

  /** Throws if anything so far could not be written. */
  check(): void {
    if (this.failure) throw writeFailure(this.exportPath, this.failure)
  }

  async finish(): Promise<void> {
    await this.writes
    this.check()
  }

  async discard(): Promise<void> {
    await this.writes
    await this.handle.close()
    await rm(this.path, { force: true })
  }
}

export function frameReader(descriptor: number): ReadFrames {
  return (frame, samples) => {
    samples.fill(0)
    const bytes = new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength)
    let done = FRAME_BYTES * Math.max(0, -frame)
    for (let count = 1; count > 0 && done < bytes.length; done += count)
      count = readSync(descriptor, bytes, done, bytes.length - done, FRAME_BYTES * frame + done)
  }
}
