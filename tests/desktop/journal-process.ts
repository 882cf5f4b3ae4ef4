// journal-process.ts write|check FILE: writes a journal of the demo and some changes, or fails unless it reads back.
import { deepStrictEqual } from 'node:assert'
import { readFileSync } from 'node:fs'
import { readDocument } from '../../src/core/formats/open'
import { writeSet } from '../../src/core/formats/native/set-file'
import { asPlayableSet } from '../../src/core/formats/playable'
import { diffSets } from '../../src/core/model/set/patch'
import { Journal } from '../../src/main/store/journal'
import { longTake } from './sets'

const [action, file] = process.argv.slice(2)
const path = 'resources/demo.knobloop'
const demo = asPlayableSet(readDocument(readFileSync(path), path))
const { pattern } = longTake(1000)
// Math.sin may differ in its last digit between versions of V8.
const lanes = pattern!.lanes.map((lane) => ({ ...lane, times: lane.times.map(Math.fround) }))
const slots = demo.slots.with(15, { ...demo.slots[15]!, pattern: { ...pattern!, lanes } })
const changed = { ...demo, name: '~Café 🎛', slots }
const journal = new Journal(file!, console.error)

if (action === 'write') {
  journal.follow(demo)
  journal.keep(path)
  await journal.flush()
  journal.apply(diffSets(demo, changed)!)
  await journal.flush()
} else {
  deepStrictEqual([...writeSet((await journal.recover())!.set)], [...writeSet(changed)])
}
