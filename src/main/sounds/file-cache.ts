import { fileVersion } from './file-hash'

interface Cached<Content> {
  readonly content: Content
  readonly bytes: number
}

/** Keeps what was read from the latest files, for as long as they do not change. */
export class FileCache<Content> {
  /** By version, with the last that was used at the end. */
  private readonly entries = new Map<string, Cached<Content>>()

  /** `keptBytes` is for all but the last file. */
  constructor(
    private readonly keptBytes: number,
    private readonly open: (path: string) => Promise<Cached<Content>>,
  ) {}

  async read(path: string): Promise<Content> {
    const version = await fileVersion(path)
    if (!this.entries.has(version)) this.makeRoom()
    const entry = this.entries.get(version) ?? (await this.open(path))
    this.entries.delete(version)
    this.entries.set(version, entry)
    return entry.content
  }

  private makeRoom(): void {
    let kept = 0
    for (const [version, { bytes }] of [...this.entries].reverse())
      if ((kept += bytes) > this.keptBytes) this.entries.delete(version)
  }
}
