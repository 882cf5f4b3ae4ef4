import { app, shell } from 'electron'
import { appendFile, mkdir, rename, stat } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { UserError } from '../../core/util/user-error'
import { failureReported } from '../threads/supervisor'

/** Beyond this, the log is kept as `.old` and a new one begins. */
const MOST_BYTES = 1 << 20

const logFile = (): string => join(app.getPath('logs'), 'knobloop.log')
let writes: Promise<unknown> = Promise.resolve()

/** Keeps the cause of every failure, for a bug report. Nothing is sent anywhere. */
export function logFailures(): void {
  failureReported.listen((line) => {
    console.error(line)
    // A full disk must not add to the trouble.
    writes = writes.then(() => append(`${new Date().toISOString()} ${line}\n`)).catch(() => {})
  })
  // Chromium's own processes, such as those for graphics and for audio, which it starts again by itself.
  app.on('child-process-gone', (_event, { type, name = type, reason, exitCode }) => {
    if (reason !== 'clean-exit') failureReported.emit(`${name} ended: ${reason}, exit code ${exitCode}`)
  })
}

export async function showLog(): Promise<void> {
  await writes
  await append('')
  const refusal = await shell.openPath(logFile())
  if (refusal) throw new UserError(`The log could not be opened (${refusal}). It is ${logFile()}.`)
}

async function append(text: string): Promise<void> {
  const file = logFile()
  await mkdir(dirname(file), { recursive: true })
  const size = (await stat(file).catch(() => null))?.size ?? 0
  if (text && size > MOST_BYTES) await rename(file, `${file}.old`)
  const heading = `Knobloop ${app.getVersion()}, Electron ${process.versions.electron}, ${process.platform}\n`
  await appendFile(file, size === 0 ? heading + text : text)
}
