// Runs the suites named, and ends with their counts. "quick" is the unit tests and tests/e2e; "system" is tests/system.
import { RIG_PACKAGES } from './rigs/rigged.js'
import { runSpecs, withReport } from './rigs/specs.js'
import { ensureBuild } from './setup/build.js'
import { exitCodeOf, main, packageScript, SetupError } from './setup/run.js'
import { ensureSystemPackages } from './setup/system-packages.js'

const SPEC_FOLDERS = { quick: 'tests/e2e/', system: 'tests/system/' }
/** Independent programs that check what Knobloop writes, and that stand in for a sound card. */
const PEERS = ['sox', 'lua5.3', 'pulseaudio', 'pulseaudio-utils']

async function unitTests() {
  const reporters = ['--reporter=default', '--reporter=json']
  const { code, report } = await withReport((path) =>
    exitCodeOf(packageScript('vitest/vitest.mjs', 'run', ...reporters, `--outputFile.json=${path}`)),
  )
  const { numPassedTests = 0, numFailedTests = 0, numPendingTests = 0 } = report ?? {}
  return { code, passed: numPassedTests, failed: numFailedTests, skipped: numPendingTests }
}

function printCounts(name, runs) {
  const sum = (field) => runs.reduce((total, run) => total + run[field], 0)
  console.log(`${name}: ${sum('passed')} passed, ${sum('failed')} failed, ${sum('skipped')} skipped`)
}

await main(async (suites) => {
  if (suites.length === 0 || suites.some((suite) => !Object.hasOwn(SPEC_FOLDERS, suite)))
    throw new SetupError('Name the suites: quick, system or both. For one spec, use `npm run e2e -- NAME`.')
  ensureSystemPackages([...RIG_PACKAGES, ...PEERS])
  ensureBuild()
  const unit = suites.includes('quick') ? [await unitTests()] : []
  const program = await runSpecs(suites.map((suite) => SPEC_FOLDERS[suite]))
  const all = [...unit, ...program]
  // A runner can fail outside any test, as when a file does not load.
  for (const run of all) if (run.code !== 0) run.failed ||= 1
  console.log()
  if (unit.length > 0) printCounts('Vitest', unit)
  printCounts('Playwright', program)
  printCounts('Total', all)
  return all.some(({ failed }) => failed > 0) ? 1 : 0
})
