import { expect, it } from 'vitest'
import { exportInThread } from '../../src/main/export/export-in-thread'
import { failureReported } from '../../src/main/threads/supervisor'
import { band, FLOAT_MIX } from './sets'

it('logs why its thread failed', async () => {
  const lines = []
  const stopLogging = failureReported.listen((line) => lines.push(line))
  // Only a build has the thread's program, so here it cannot start.
  const failing = exportInThread({ set: band(), options: FLOAT_MIX, path: 'unwritten.wav' })
  await expect(failing).rejects.toThrow(/^The export failed: .*export-thread/)
  stopLogging()
  expect(lines).toEqual([expect.stringMatching(/\n +at /), expect.stringMatching(/^The export failed: /)])
})
