// Needs: rig
// The live engine's timing on real ports, as an ordinary user and on the Node that the current Electron has.
// `npm run bench timing thru` runs one part. The word `privileged` keeps root's rights, for the baselines too,
// and `this-node` keeps the Node that it was started with.
import { spawnSync } from 'node:child_process'
import { CAN_RUN_OTHER_NODES, ensureNode } from '../scripts/setup/other-nodes.js'
import { measureApp } from './timing/app'
import { rerunAsOrdinaryUser } from './timing/as-user'
import { measureBusy, measureIdle } from './timing/lateness'
import { measureCpu, measureFlood } from './timing/load'
import { measureScenes } from './timing/scenes'
import { measureThru } from './timing/thru'

const PARTS = {
  idle: measureIdle,
  busy: measureBusy,
  cpu: measureCpu,
  thru: measureThru,
  scenes: measureScenes,
  app: measureApp,
  flood: measureFlood,
}
const words = process.argv.slice(2)
const named = words.filter((word) => !['privileged', 'this-node'].includes(word))
const unknown = named.find((name) => !(name in PARTS))
if (unknown) throw new Error(`There is no part "${unknown}". Choose from: ${Object.keys(PARTS).join(', ')}.`)
const wanted = Object.entries(PARTS).filter(([name]) => named.length === 0 || named.includes(name))

const node = CAN_RUN_OTHER_NODES && !words.includes('this-node') ? ensureNode(24) : process.execPath

if (node !== process.execPath) {
  const again = [...process.execArgv, ...process.argv.slice(1)]
  process.exitCode = spawnSync(node, again, { stdio: 'inherit' }).status ?? 1
} else if (process.platform === 'linux' && process.getuid!() === 0 && !words.includes('privileged'))
  await rerunAsOrdinaryUser(wanted.some(([name]) => name === 'app'))
else {
  console.log(`On Node ${process.versions.node}`)
  for (const [, measure] of wanted) await measure()
}
