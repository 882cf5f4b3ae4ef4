// Writes the library's built-in patterns. Run it from the project's root: npx tsx scripts/patterns/write.ts
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { writePattern } from '../../src/core/formats/native/pattern-file'
import { GESTURES } from './gestures'
import { GROOVES } from './grooves'

const FOLDER = 'resources/patterns'

rmSync(FOLDER, { recursive: true, force: true })
mkdirSync(FOLDER)
for (const [name, pattern] of Object.entries({ ...GESTURES, ...GROOVES }))
  writeFileSync(`${FOLDER}/${name}.knobpattern`, [...writePattern({ pattern, name, speed: 1 })].join(''))
