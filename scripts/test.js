// Runs the suites named, and ends with their failures and counts. "quick" is the unit tests and tests/e2e; "system" is tests/system,
// and the unit tests and the command line's live tests once more on the Node.js that users' Electron has.
import { relative } from 'node:path'
import { RIG_PACKAGES } from './rigs/rigged.js'
import { runSpecs, withReport } from './rigs/specs.js'
import { ensureBuild } from './setup/build.js'
import { CAN_RUN_OTHER_NODES, ensureNode } from './setup/other-nodes.js'
import { exitCodeOf, main, packageScript, ROOT, SetupError } from './setup/run.js'
import { ensureSystemPackages } from './setup/system-packages.js'

const SPEC_FOLDERS = { quick: 'tests/e2e/', system: 'tests/system/' }
/** Independent programs that check what Knobloop writes, and that stand in for a sound card. */
const PEERS = ['sox', 'lua5.3', 'pulseaudio', 'pulseaudio-utils']
const LIVE_COMMAND_SPECS = ['tests/e2e/play.spec']
const CAUSE_LINES = 20

async function unitTests(node = process.execPath) {
  const reporters = ['--reporter=default', '--reporter=json']
  const [, ...vitest] = packageScript('vitest/vitest.mjs', 'run', ...reporters)
  const { code, report } = await withReport((path) =>
    exitCodeOf([node, ...vitest, `--outputFile.json=${path}`]),
  )
  const { numPassedTests = 0, numFailedTests = 0, numPendingTests = 0 } = report ?? {}
  const failures = (report?.testResults ?? []).flatMap(({ name: file, assertionResults }) =>
    assertionResults
      .filter(({ status }) => status === 'failed')
      .map(({ fullName, failureMessages }) => ({
        name: `${relative(ROOT, file)} ${fullName}`,
        cause: failureMessages[0],
      })),
  )
  return { code, passed: numPassedTests, failed: numFailedTests, skipped: numPendingTests, failures }
}

async function testsOnNode24() {
  if (!CAN_RUN_OTHER_NODES) return []
  const node = ensureNode(24)
  console.log('On Node.js 24:')
  return [await unitTests(node), ...(await runSpecs(LIVE_COMMAND_SPECS, node))]
}

/** Once more at the end, because a CI service may keep only the last lines of a long log. */
function printFailures(runs) {
  for (const { name, cause = '' } of runs.flatMap(({ failures }) => failures))
    console.log(`\nFailed: ${name}\n${cause.split('\n').slice(0, CAUSE_LINES).join('\n')}`)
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
  const onNode24 = suites.includes('system') ? await testsOnNode24() : []
  const all = [...unit, ...program, ...onNode24]
  // A runner can fail outside any test, as when a file does not load.
  for (const run of all) if (run.code !== 0) run.failed ||= 1
  printFailures(all)
  console.log()
  if (unit.length > 0) printCounts('Vitest', unit)
  printCounts('Playwright', program)
  if (onNode24.length > 0) printCounts('Node.js 24', onNode24)
  printCounts('Total', all)
  return all.some(({ failed }) => failed > 0) ? 1 : 0
})
