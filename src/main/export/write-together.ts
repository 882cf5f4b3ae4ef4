import type { FileHandle } from 'node:fs/promises'
import { writeAtomically } from '../files/atomic-write'

/** Writes several files at once. None takes its name until all of them are safely on the disk. */
export async function writeTogether(
  paths: readonly string[],
  write: (handles: readonly FileHandle[]) => Promise<void>,
): Promise<void> {
  const failures: unknown[] = []

  async function openNext(handles: readonly FileHandle[]): Promise<void> {
    const path = paths[handles.length]
    if (path === undefined) {
      await write(handles)
      // A full disk may only show on flushing. The last file is flushed anyway before it is renamed, which is first.
      for (const handle of handles.slice(0, -1)) await handle.sync()
      return
    }
    await writeAtomically(path, (handle) => openNext([...handles, handle])).catch((error) => {
      // Each file around the one that failed would add its own name to the message.
      failures.push(error)
      throw failures[0]
    })
  }
  await openNext([])
}
