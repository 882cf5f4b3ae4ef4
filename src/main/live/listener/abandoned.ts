import { isMainThread, parentPort } from 'node:worker_threads'
import { skipCleanUpAtExit } from '../../system/exit'

const kept: unknown[] = []

/**
 * Keeps a handle for good. On Windows 11, closing an unplugged input that has SysEx buffers throws in C++, where nothing
 * catches it, and the addon closes a handle that is collected or whose thread ends.
 */
export function abandon(handle: unknown): void {
  if (kept.push(handle) > 1) return
  if (isMainThread) skipCleanUpAtExit()
  else parentPort?.postMessage('abandoned')
}
