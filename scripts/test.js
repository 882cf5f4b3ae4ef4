// Runs every test: those in simulated time, then those of the built program.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { RIG_PACKAGES, runRigged } from './rigs/rigged.js'
import { ensureBuild } from './setup/build.js'
import { exitCodeOf, main, packageScript } from './setup/run.js'
import { ensureSystemPackages } from './setup/system-packages.js'

/** Independent programs that check what Knobloop writes, that work its window, and that stand in for a sound card. */
const PEERS = ['sox', 'lua5.3', 'xdotool', 'pulseaudio', 'pulseaudio-utils']
const ALSA_GUEST = ['qemu-system-x86', 'busybox-static', 'alsa-utils', 'cpio', 'kmod']

const readReport = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined)

function unitTests(reportPath) {
  const reporters = ['--reporter=default', '--reporter=json', `--outputFile.json=${reportPath}`]
  const code = exitCodeOf(packageScript('vitest/vitest.mjs', 'run', ...reporters))
  const { numPassedTests = 0, numFailedTests = 0, numPendingTests = 0 } = readReport(reportPath) ?? {}
  return { name: 'Vitest', code, passed: numPassedTests, failed: numFailedTests, skipped: numPendingTests }
}

async function programTests(reportPath) {
  const command = packageScript('@playwright/test/cli.js', 'test', '--reporter=list,json')
  const code = await runRigged(command, { PLAYWRIGHT_JSON_OUTPUT_FILE: reportPath })
  const { expected = 0, unexpected = 0, skipped = 0 } = readReport(reportPath)?.stats ?? {}
  return { name: 'Playwright', code, passed: expected, failed: unexpected, skipped }
}

await main(async () => {
  ensureSystemPackages([...RIG_PACKAGES, ...PEERS, ...(process.arch === 'x64' ? ALSA_GUEST : [])])
  ensureBuild()
  const reports = mkdtempSync(join(tmpdir(), 'knobloop-reports-'))
  try {
    const runs = [unitTests(join(reports, 'unit.json')), await programTests(join(reports, 'program.json'))]
    // A runner can fail outside any test, as when a file does not load.
    for (const run of runs) if (run.code !== 0) run.failed ||= 1
    const total = (field) => runs.reduce((sum, run) => sum + run[field], 0)
    const all = { name: 'Total', passed: total('passed'), failed: total('failed'), skipped: total('skipped') }
    console.log()
    for (const { name, passed, failed, skipped } of [...runs, all]) {
      console.log(`${name}: ${passed} passed, ${failed} failed, ${skipped} skipped`)
    }
    return all.failed > 0 ? 1 : 0
  } finally {
    rmSync(reports, { recursive: true, force: true })
  }
})
