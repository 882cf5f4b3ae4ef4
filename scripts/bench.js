// Runs every benchmark, or the one named. Further arguments go to it.
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { runRigged } from './rigs/rigged.js'
import { ensureBuild } from './setup/build.js'
import { headerWords } from './setup/header.js'
import { exitCodeOf, main, ROOT, SetupError } from './setup/run.js'
import { ensureSystemPackages } from './setup/system-packages.js'

const SUFFIX = '.bench.ts'

/** A benchmark lists what it needs in a comment: "// Needs: rig" for Electron and MIDI, and Debian packages. "// Rig: PATH" is as in a spec. */
function runBenchmark(name, args) {
  const file = join(ROOT, 'bench', name + SUFFIX)
  const needs = headerWords(file, 'Needs')
  ensureSystemPackages(needs.filter((need) => need !== 'rig'))
  console.log(`\n== ${name} ==`)
  const rig = headerWords(file, 'Rig').flatMap((path) => ['bash', join(ROOT, path)])
  const command = [...rig, process.execPath, '--import', 'tsx', file, ...args]
  return needs.includes('rig') ? runRigged(command) : exitCodeOf(command)
}

await main(async ([wanted, ...args]) => {
  const files = readdirSync(join(ROOT, 'bench')).filter((file) => file.endsWith(SUFFIX))
  const names = files.map((file) => file.slice(0, -SUFFIX.length))
  if (wanted && !names.includes(wanted)) {
    throw new SetupError(`There is no benchmark "${wanted}". Choose from: ${names.join(', ')}.`)
  }
  ensureBuild()
  const failed = []
  for (const name of wanted ? [wanted] : names) {
    if ((await runBenchmark(name, args)) !== 0) failed.push(name)
  }
  if (failed.length > 0) throw new SetupError(`\nMissed a target or failed: ${failed.join(', ')}`)
})
