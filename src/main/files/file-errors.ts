import { messageOf, UserError } from '../../core/util/user-error'

export const IS_A_FOLDER = 'It is a folder, not a file.'
export const NOT_A_PLAIN_FILE = 'It is a pipe or a device, not a file.'
export const IN_USE = 'Another program is using it. Close it there.'

const NO_PERMISSION = 'You do not have permission to read it.'
const READ_ONLY = 'The file or its folder is read-only. Choose another place.'
const NO_SUCH_FILE = 'There is no such file. Check the name and the folder.'
const NO_SUCH_FOLDER = 'Its folder does not exist. Make it, or choose another.'

const CAUSES: Readonly<Record<string, string>> = {
  EISDIR: IS_A_FOLDER,
  ENXIO: NOT_A_PLAIN_FILE,
  ENOSPC: 'The disk is full. Free some space, or choose another disk.',
  EDQUOT: 'Your share of the disk is full. Free some space, or choose another disk.',
  EFBIG: 'The file would be larger than this disk or system allows. Choose another disk.',
  EROFS: 'The disk is read-only. Choose another.',
  ENAMETOOLONG: 'The name is too long.',
  ELOOP: 'It is a link that leads back to itself.',
  EBUSY: IN_USE,
  EIO: 'The disk reported an error. Check that it is connected.',
}
const READ_CAUSES = {
  ...CAUSES,
  ENOENT: NO_SUCH_FILE,
  ENOTDIR: NO_SUCH_FILE,
  EACCES: NO_PERMISSION,
  EPERM: NO_PERMISSION,
}
const WRITE_CAUSES = {
  ...CAUSES,
  ENOENT: NO_SUCH_FOLDER,
  ENOTDIR: NO_SUCH_FOLDER,
  EACCES: READ_ONLY,
  EPERM: READ_ONLY,
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | null)?.code
}

export function readFailure(path: string, error: unknown): unknown {
  return explain(`${path}:`, error, READ_CAUSES)
}

export function writeFailure(path: string, error: unknown): unknown {
  return explain(`${path} was not written.`, error, WRITE_CAUSES)
}

/** Words the system's errors and our own refusals for the user. Anything else, such as a cancellation, is kept. */
function explain(subject: string, error: unknown, causes: Readonly<Record<string, string>>): unknown {
  if (!(error instanceof UserError) && !(error instanceof Error && 'syscall' in error)) return error
  return new UserError(`${subject} ${causes[errorCode(error) ?? ''] ?? messageOf(error)}`, { cause: error })
}
