import type { fileService } from './file-service'
import type { soundService } from '../sounds/sound-service'
import { ServiceThread } from '../threads/service-thread'
import type { StoreService } from './store-service'

const FILE_THREAD_MEMORY_MB = 2048

export type StoreThread = ServiceThread<StoreService>
export type FileThread = ServiceThread<typeof fileService>
export type SoundsThread = ServiceThread<typeof soundService>

/** Journals and saves the open set. */
export function createStoreThread(journalFile: string, folder = import.meta.url): StoreThread {
  return new ServiceThread('The store thread', new URL('./store-thread.js', folder), {
    workerData: journalFile,
  })
}

/** Reads and converts files. It is apart from the store, so that a slow or greedy file cannot hold up the journal. */
export function createFileThread(folder = import.meta.url): FileThread {
  return new ServiceThread('The file thread', new URL('./file-thread.js', folder), {
    resourceLimits: { maxOldGenerationSizeMb: FILE_THREAD_MEMORY_MB },
  })
}

/** Decodes sounds, and copies their files. A set that has none never starts it. */
export function createSoundsThread(): SoundsThread {
  return new ServiceThread('The sounds thread', new URL('./sounds-thread.js', import.meta.url), {
    resourceLimits: { maxOldGenerationSizeMb: FILE_THREAD_MEMORY_MB },
  })
}
