import { parentPort, workerData } from 'node:worker_threads'
import { messageOf, UserError } from '../../core/util/user-error'
import { exportAudio } from '../export/export-audio'
import type { ExportThreadData, FromExportThread } from '../export/export-in-thread'
import { lowerPriority } from '../system/priority/priority'

const port = parentPort!
const post = (message: FromExportThread): void => port.postMessage(message)

const cancelling = new AbortController()
port.on('message', () => cancelling.abort())
lowerPriority()
exportAudio({
  ...(workerData as ExportThreadData),
  signal: cancelling.signal,
  onProgress: (share) => post({ type: 'progress', share }),
})
  .then((result) => post({ type: 'done', result }))
  .catch((error) => {
    // Anything else is a fault. It ends the thread, which puts its stack into the log.
    if (!(error instanceof UserError || cancelling.signal.aborted)) throw error
    post({ type: 'failed', text: messageOf(error) })
  })
  .finally(() => port.close())
