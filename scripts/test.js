// Runs the suites named, and ends with their failures and counts. "quick" is the unit tests and tests/e2e; "system" is tests/system,
// and the unit tests and the command line's live tests once more on the Node.js that users' Electron has.
import { relative } from 'node:path'
import { RIG_PACKAGES } from './rigs/rigged.js'
import { placeOf, prepareSpecs, runSpecs, withReport } from './rigs/specs.js'
import { ensureBuild } from './setup/build.js'
import { CAN_RUN_OTHER_NODES, ensureNode } from './setup/other-nodes.js'
import { exitCodeLater, main, packageScript, ROOT, SetupError } from './setup/run.js'
import { ensureSystemPackages } from './setup/system-packages.js'

const SPEC_FOLDERS = { quick: 'tests/e2e/', system: 'tests/system/' }
/** Independent programs that check what Knobloop writes, and that stand in for a sound card. */
const PEERS = ['sox', 'lua5.3', 'pulseaudio', 'pulseaudio-utils']
const LIVE_COMMAND_SPECS = ['e2e/play.spec.ts']
const CAUSE_LINES = 20

async function unitTests(node = process.execPath) {
  const reporters = ['--reporter=default', '--reporter=json']
  const [, ...vitest] = packageScript('vitest/vitest.mjs', 'run', ...reporters)
  const { code, report } = await withReport((path) =>
    exitCodeLater([node, ...vitest, `--outputFile.json=${path}`], { holdsOutput: true }),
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

/** The foreground and the background run side by side, and then the specs that need the computer to themselves. */
async function runSuites(suites) {
  const specs = await prepareSpecs(suites.map((suite) => SPEC_FOLDERS[suite]))
  const node24 = suites.includes('system') && CAN_RUN_OTHER_NODES && ensureNode(24)
  const runs = { Vitest: [], Playwright: [], 'Node.js 24': [] }

  async function runSpecsIn(place) {
    runs.Playwright.push(...(await runSpecs(specs.filter((spec) => placeOf(spec) === place))))
  }
  async function foreground() {
    await runSpecsIn('foreground')
    if (node24) runs['Node.js 24'].push(...(await runSpecs(LIVE_COMMAND_SPECS, { node: node24 })))
  }
  async function background() {
    if (suites.includes('quick')) runs.Vitest.push(await unitTests())
    await runSpecsIn('background')
    if (node24) runs['Node.js 24'].push(await unitTests(node24))
  }

  await Promise.all([foreground(), background()])
  await runSpecsIn('alone')
  return runs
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
  const runs = await runSuites(suites)
  const all = Object.values(runs).flat()
  // A runner can fail outside any test, as when a file does not load.
  for (const run of all) if (run.code !== 0) run.failed ||= 1
  printFailures(all)
  console.log()
  for (const [name, own] of Object.entries(runs)) if (own.length > 0) printCounts(name, own)
  printCounts('Total', all)
  return all.some(({ failed }) => failed > 0) ? 1 : 0
})
