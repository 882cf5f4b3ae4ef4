// Saves two sets in turn until it is killed. They come ready as text, which keeps each of its many starts short.
import { readFileSync } from 'node:fs'
import { deserialize } from 'node:v8'
import { writeAtomically } from '../../src/main/files/atomic-write'

const [setsFile, path] = process.argv.slice(2) as [string, string]
const sets: string[][] = deserialize(readFileSync(setsFile))
console.log('saving')
for (let turn = 0; ; turn++) await writeAtomically(path, sets[turn % 2]!, { keepPrevious: true })
