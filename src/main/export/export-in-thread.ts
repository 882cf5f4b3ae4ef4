import { Worker } from 'node:worker_threads'
import { UserError } from '../../core/util/user-error'
import { failureReported } from '../threads/supervisor'
import { Watchdog } from '../threads/watchdog'
import type { ExportRequest, ExportResult } from './export-audio'

export type ExportThreadData = Omit<ExportRequest, 'signal' | 'onProgress'>

export type FromExportThread =
  | { readonly type: 'progress'; readonly share: number }
  | { readonly type: 'done'; readonly result: ExportResult }
  | { readonly type: 'failed'; readonly text: string }

/** `exportAudio` on a thread of its own. After a cancel it rejects only once the thread has cleared up. */
export function exportInThread({ signal, onProgress, ...workerData }: ExportRequest): Promise<ExportResult> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted()
    const worker = new Worker(new URL(/* @vite-ignore */ './export-thread.js', import.meta.url), {
      workerData,
    })
    const cancel = (): void => worker.postMessage('cancel')
    signal?.addEventListener('abort', cancel)
    worker.on('message', (message: FromExportThread) => {
      if (message.type === 'progress') onProgress?.(message.share)
      else if (message.type === 'done') resolve(message.result)
      else reject(signal?.aborted ? signal.reason : new UserError(message.text))
    })
    new Watchdog(worker, (reason) => {
      const text = `The export failed: ${reason}`
      failureReported.emit(text)
      reject(new UserError(text))
    })
    worker.on('exit', () => {
      signal?.removeEventListener('abort', cancel)
      reject(new UserError('The export ended before it was finished.'))
    })
  })
}
