// Writes resources/first-light.knobloop. Run it from the project's root: npx tsx scripts/demo/write.ts
import { writeFileSync } from 'node:fs'
import { writeSet } from '../../src/core/formats/native/set-file'
import { firstLight } from './first-light'

writeFileSync('resources/first-light.knobloop', [...writeSet(firstLight())].join(''))
