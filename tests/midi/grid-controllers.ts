import { readdirSync, readFileSync } from 'node:fs'
import { readProfile } from '../../src/core/formats/native/profile-file'

const FOLDER = 'resources/profiles'
export const texts = readdirSync(FOLDER).map((name) => readFileSync(`${FOLDER}/${name}`, 'utf8'))
export const read = (text: string) => readProfile(new TextEncoder().encode(text))
export const BUILT_IN = texts.map((text) => ({ ...read(text), builtIn: true }))
