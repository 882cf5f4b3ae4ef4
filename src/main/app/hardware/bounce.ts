import { powerSaveBlocker } from 'electron'
import { outputSettings } from '../../../core/model/set/midi-settings'
import { messageOf, UserError } from '../../../core/util/user-error'
import type { ExportRequest, ExportResult } from '../../export/export-audio'
import { exportInThread } from '../../export/export-in-thread'
import { RecordingFile } from '../../export/recording-file'
import { monotonicNow } from '../../system/monotonic'
import type { FileThread } from '../../store/threads'
import type { InputRecorder } from './input-recorder'

const STEP_SECONDS = 0.05
/** Of the progress. The rest is the rendering. */
const PLAYING_SHARE = 0.9

/**
 * An export with the hardware in it. The source is played in real time while the audio input is written to a scratch
 * file, and the export then renders as any other, with that recording on the input's strip.
 */
export async function bounce(
  files: FileThread,
  recorder: InputRecorder,
  request: ExportRequest,
): Promise<ExportResult> {
  const { set, options, path, signal, onProgress } = request
  const withTail = options.tail !== 'cut'
  const file = await RecordingFile.beside(path)
  const blocker = powerSaveBlocker.start('prevent-app-suspension')
  try {
    const plan = await files.call('planBounce', set, options)
    let percent = 0
    const { span, notes } = await recorder
      .record({
        score: plan.performance,
        ports: plan.ports,
        stepSeconds: STEP_SECONDS,
        signal,
        onSound: (samples) => file.append(samples),
        isComplete(log, beganAt) {
          file.check()
          log.checkWhole(beganAt)
          const share = PLAYING_SHARE * Math.min(1, (monotonicNow() - beganAt) / plan.performance.seconds)
          if (100 * share >= percent + 1) onProgress?.((percent = Math.floor(100 * share)) / 100)
          return log.holdsAllOf(plan, beganAt, withTail)
        },
      })
      .then(({ log, began }) => log.judge(plan, began.at, withTail))
      .catch((error: unknown) => {
        throw new UserError(`The bounce failed, and no file was changed. ${messageOf(error)}`, {
          cause: error,
        })
      })
    await file.finish()
    const result = await exportInThread({
      ...request,
      recorded: { ...span, file: file.descriptor },
      onProgress: (share) => onProgress?.(PLAYING_SHARE + (1 - PLAYING_SHARE) * share),
    })
    const unmeasured = plan.ports
      .filter((port) => !outputSettings(set.midi, port).roundTrip)
      .map((port) => `“${port}” has not been measured, so its sound is late in the file.`)
    return { ...result, notes: [...notes, ...unmeasured, ...result.notes] }
  } finally {
    powerSaveBlocker.stop(blocker)
    await file.discard()
  }
}
