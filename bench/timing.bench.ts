// Needs: rig
// The live engine's timing on real ports, as an ordinary user. `npm run bench timing thru` runs one part, and the
// word `privileged` keeps root's rights, for the baselines too.
import { measureApp } from './timing/app'
import { rerunAsOrdinaryUser } from './timing/as-user'
import { measureBusy, measureIdle } from './timing/lateness'
import { measureCpu, measureFlood } from './timing/load'
import { measureThru } from './timing/thru'

const PARTS = {
  idle: measureIdle,
  busy: measureBusy,
  cpu: measureCpu,
  thru: measureThru,
  app: measureApp,
  flood: measureFlood,
}
const words = process.argv.slice(2)
const named = words.filter((word) => word !== 'privileged')
const unknown = named.find((name) => !(name in PARTS))
if (unknown) throw new Error(`There is no part "${unknown}". Choose from: ${Object.keys(PARTS).join(', ')}.`)
const wanted = Object.entries(PARTS).filter(([name]) => named.length === 0 || named.includes(name))

if (process.platform === 'linux' && process.getuid!() === 0 && !words.includes('privileged'))
  await rerunAsOrdinaryUser(wanted.some(([name]) => name === 'app'))
else for (const [, measure] of wanted) await measure()
