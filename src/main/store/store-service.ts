import { writeSet } from '../../core/formats/native/set-file'
import { writeAtomically } from '../files/atomic-write'
import type { Journal } from './journal'

export type StoreService = Pick<Journal, 'recover' | 'follow' | 'apply' | 'keep' | 'discard' | 'flush'> & {
  /** Saves the set as it is after the patches so far. */
  save(path: string): Promise<void>
}

/**
 * The store thread keeps its own copy of the set from patches, so that journalling and saving never hold up another
 * thread.
 */
export function storeService(journal: Journal): StoreService {
  return {
    recover: () => journal.recover(),
    follow: (set) => journal.follow(set),
    apply: (patch) => journal.apply(patch),
    keep: (path) => journal.keep(path),
    discard: () => journal.discard(),
    flush: () => journal.flush(),
    save: (path) => writeAtomically(path, writeSet(journal.set), { keepPrevious: true }),
  }
}
