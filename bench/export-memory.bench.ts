// An hour's export against six minutes of the same set, each as a whole `knobloop render` process.
import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'

const ROOT = resolve(import.meta.dirname, '..')
/** The garbage collector's timing moves the peak by a few per cent. A buffered hour would take ten times as much. */
const ALLOWED_RATIO = 1.1
const REPORT_PEAK = 'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))'

function peakMegabytes(minutes: number, folder: string): number {
  const render = ['render', join(ROOT, 'resources/demo.knobloop'), '-o', join(folder, 'out.wav')]
  const started = performance.now()
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', REPORT_PEAK, join(ROOT, 'out/main/cli.js'), ...render, '--seconds', String(minutes * 60)],
    { encoding: 'utf8' },
  )
  if (status !== 0) throw new Error(stderr)
  const megabytes = Number(stdout.trim().split('\n').at(-1)) / 1024
  const seconds = (performance.now() - started) / 1000
  console.log(
    `${minutes} minutes of the demo: ${megabytes.toFixed(1)} MB at the peak, in ${seconds.toFixed(1)} s`,
  )
  return megabytes
}

const folder = mkdtempSync(join(tmpdir(), 'knobloop-bench-'))
try {
  const short = peakMegabytes(6, folder)
  const ratio = peakMegabytes(60, folder) / short
  console.log(`An hour takes ${ratio.toFixed(2)}× the memory of six minutes (at most ${ALLOWED_RATIO}×)`)
  process.exitCode = ratio <= ALLOWED_RATIO ? 0 : 1
} finally {
  rmSync(folder, { recursive: true })
}
