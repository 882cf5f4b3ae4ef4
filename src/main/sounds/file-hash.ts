import { createHash } from 'node:crypto'
import { createReadStream } from 'node:fs'
import { stat } from 'node:fs/promises'

const hashes = new Map<string, string>()
/** By the version of each copy that was made here. */
const originals = new Map<string, string>()

/** Changes whenever the file does. A copy has its original's, so it need not be read again. */
export async function fileVersion(path: string): Promise<string> {
  const { size, mtimeMs, ctimeMs } = await stat(path)
  const version = `${size} ${mtimeMs} ${ctimeMs} ${path}`
  return originals.get(version) ?? version
}

export async function noteCopy(path: string, originalVersion: string): Promise<void> {
  originals.set(await fileVersion(path), originalVersion)
}

/** SHA-256, in hexadecimal. A bank takes seconds, so it is remembered. */
export async function hashOfFile(path: string): Promise<string> {
  const version = await fileVersion(path)
  if (!hashes.has(version)) {
    const hash = createHash('sha256')
    for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(chunk as Buffer)
    hashes.set(version, hash.digest('hex'))
  }
  return hashes.get(version)!
}

export async function haveSameContent(first: string, second: string): Promise<boolean> {
  const [one, other] = await Promise.all([stat(first), stat(second)])
  if (!one.isFile() || !other.isFile() || one.size !== other.size) return false
  return (await hashOfFile(first)) === (await hashOfFile(second))
}
