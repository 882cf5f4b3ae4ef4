// Writes resources/demo.knobloop. Run it from the project's root: npx tsx scripts/demo/write.ts
import { writeFileSync } from 'node:fs'
import { writeSet } from '../../src/core/formats/native/set-file'
import { nightDrive } from './night-drive'

writeFileSync('resources/demo.knobloop', [...writeSet(nightDrive())].join(''))
