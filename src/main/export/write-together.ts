import type { FileHandle } from 'node:fs/promises'
import { messageOf, UserError } from '../../core/util/user-error'
import { writeAtomically } from '../files/atomic-write'

/**
 * Writes several files at once. None takes its name until all of them are safely on the disk. After that, one that
 * cannot take its name does not stop the others.
 */
export async function writeTogether(
  paths: readonly string[],
  write: (handles: readonly FileHandle[]) => Promise<void>,
): Promise<void> {
  const failures: unknown[] = []
  let areWritten = false

  async function openNext(handles: readonly FileHandle[]): Promise<void> {
    const path = paths[handles.length]
    if (path === undefined) {
      await write(handles)
      // A full disk may only show on flushing.
      for (const handle of handles) await handle.sync()
      areWritten = true
      return
    }
    await writeAtomically(path, (handle) => openNext([...handles, handle])).catch((error) => {
      failures.push(error)
      // Each file around the one that failed would add its own name to the message.
      if (!areWritten) throw failures[0]
    })
  }
  await openNext([])
  if (failures.length > 0) throw new UserError(failures.reverse().map(messageOf).join('\n'))
}
