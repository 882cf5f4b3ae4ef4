// A spec says in comments of its own what it needs beyond Electron, a display and MIDI ports:
//
//   // Needs: fluidsynth, sox          Debian packages, installed before it runs
//   // Rig: scripts/rigs/with-synth    a Bash script, called as `SCRIPT COMMAND...`, that the spec runs inside
//
// It has the computer to itself, unless it says that none of its checks depends on having the processor:
//
//   // Runs: foreground                one at a time, while the background is busy
//   // Runs: background                in turn with the unit tests, with no Electron, display or MIDI ports
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { headerWords } from '../setup/header.js'
import { exitCodeLater, exitCodeOf, packageScript, ROOT, SetupError } from '../setup/run.js'
import { ensureSystemPackages } from '../setup/system-packages.js'
import { runRigged } from './rigged.js'

const playwright = (...args) => packageScript('@playwright/test/cli.js', 'test', ...args)
const header = (spec, label) => headerWords(join(ROOT, 'tests', spec), label)
const rigOf = (spec) => header(spec, 'Rig')[0]
export const placeOf = (spec) => header(spec, 'Runs')[0] ?? 'alone'
const PLACES = ['alone', 'foreground', 'background']

/** Calls `run` with the path for a test runner's JSON report. Returns its exit code, and the report if there is one. */
export async function withReport(run) {
  const folder = mkdtempSync(join(tmpdir(), 'knobloop-report-'))
  const path = join(folder, 'report.json')
  try {
    const code = await run(path)
    return { code, report: existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined }
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

/** The files that Playwright's arguments select, relative to tests/. */
async function selectedSpecs(args) {
  const { code, report } = await withReport((path) =>
    exitCodeOf(playwright(...args, '--list', '--reporter=json'), {
      stdio: ['ignore', 'ignore', 'inherit'],
      env: { ...process.env, KNOBLOOP_SPECS: '**/*.spec.ts', PLAYWRIGHT_JSON_OUTPUT_FILE: path },
    }),
  )
  if (code === 0) return report.suites.map(({ file }) => file)
  const causes = report?.errors.map(({ stack, message }) => stack ?? message) ?? []
  throw new SetupError(['Could not list the tests.', ...causes].join('\n'))
}

function failuresIn({ specs = [], suites = [] } = {}) {
  const own = specs
    .filter(({ ok }) => !ok)
    .map(({ file, line, title, tests }) => ({
      name: `tests/${file}:${line} ${title}`,
      cause: tests[0].results[0]?.errors[0]?.message,
    }))
  return [...own, ...suites.flatMap((suite) => failuresIn(suite))]
}

/** Selects specs, and installs what they need. */
export async function prepareSpecs(args) {
  const specs = await selectedSpecs(args)
  const misplaced = specs.find((spec) => !PLACES.includes(placeOf(spec)))
  if (misplaced) throw new SetupError(`"Runs:" in tests/${misplaced} must be one of: ${PLACES.join(', ')}.`)
  ensureSystemPackages([...new Set(specs.flatMap((spec) => header(spec, 'Needs')))])
  return specs
}

/** Runs Playwright once for each rig that the specs name, on `node`. Returns each run's exit code, counts and failures. */
export async function runSpecs(specs, { args = [], node = process.execPath } = {}) {
  const runs = []
  for (const rig of new Set(specs.map(rigOf))) {
    const group = specs.filter((spec) => rigOf(spec) === rig)
    // Playwright empties its output folder as it starts, so each run has its own.
    const name = basename(rig ?? (node === process.execPath ? 'app' : 'other-node'))
    const output = `--output=test-results/${placeOf(group[0])}-${name}`
    const [, ...runner] = playwright('--reporter=list,json', output, ...args)
    const command = [...(rig ? ['bash', join(ROOT, rig)] : []), node, ...runner]
    const { code, report } = await withReport((path) => {
      const env = { KNOBLOOP_SPECS: group.join(), PLAYWRIGHT_JSON_OUTPUT_FILE: path }
      return group.every((spec) => placeOf(spec) === 'background')
        ? exitCodeLater(command, { env, holdsOutput: true })
        : runRigged(command, env)
    })
    const { expected = 0, unexpected = 0, skipped = 0 } = report?.stats ?? {}
    runs.push({ code, passed: expected, failed: unexpected, skipped, failures: failuresIn(report) })
  }
  return runs
}
