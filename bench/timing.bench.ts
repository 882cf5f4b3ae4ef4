// Needs: rig
// The live engine's timing on real ports. `npm run bench timing thru` runs one part.
import { measureLateness } from './timing/lateness'
import { measureCpu, measureFlood, measureThru } from './timing/load'

const PARTS = { lateness: measureLateness, cpu: measureCpu, thru: measureThru, flood: measureFlood }
const wanted = process.argv.slice(2)

const unknown = wanted.find((name) => !(name in PARTS))
if (unknown) throw new Error(`There is no part "${unknown}". Choose from: ${Object.keys(PARTS).join(', ')}.`)
for (const [name, measure] of Object.entries(PARTS)) {
  if (wanted.length === 0 || wanted.includes(name)) await measure()
}
