import { loadLibrary } from './native'

/** Ctrl-C, `kill`, and the terminal closing. */
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

const THIS_PROCESS = -1

/**
 * Node's clean-up at exit closes every MIDI handle, and waits for every thread. For the main thread to call when one of
 * those must not close, or may never end. Everything of the user's is saved before the exit.
 */
export function skipCleanUpAtExit(until?: Promise<unknown>): void {
  process.on('exit', exitAtOnce)
  void until?.then(() => process.off('exit', exitAtOnce))
}

function exitAtOnce(code: number): void {
  try {
    if (process.platform !== 'win32') loadLibrary(null)('void _exit(int)')(code)
    else loadLibrary('kernel32.dll')('int __stdcall TerminateProcess(intptr_t, uint32_t)')(THIS_PROCESS, code)
  } finally {
    process.kill(process.pid, 'SIGKILL')
  }
}
