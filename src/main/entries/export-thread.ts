import { setPriority } from 'node:os'
import { parentPort, workerData } from 'node:worker_threads'
import { messageOf } from '../../core/util/user-error'
import { exportAudio } from '../export/export-audio'
import type { ExportThreadData, FromExportThread } from '../export/export-in-thread'

const port = parentPort!
const post = (message: FromExportThread): void => port.postMessage(message)

/** Lets the music go first. Only Linux keeps a priority for each thread: elsewhere it would lower the engine's too. */
function stepBack(): void {
  try {
    if (process.platform === 'linux') setPriority(5)
  } catch {
    // The whole app already runs at a lower priority than that.
  }
}

const cancelling = new AbortController()
port.on('message', () => cancelling.abort())
stepBack()
exportAudio({
  ...(workerData as ExportThreadData),
  signal: cancelling.signal,
  onProgress: (share) => post({ type: 'progress', share }),
})
  .then((result) => post({ type: 'done', result }))
  .catch((error) => post({ type: 'failed', text: messageOf(error) }))
  .finally(() => port.close())
