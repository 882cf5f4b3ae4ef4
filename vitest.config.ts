import { readdirSync, readFileSync } from 'node:fs'
import { defineConfig } from 'vitest/config'
import { buildQuickJs } from './scripts/quickjs/build.ts'
import { buildGeneralMidiBank } from './scripts/sounds/build.ts'

buildQuickJs()
buildGeneralMidiBank()

const ALL = 'tests/**/*.test.ts'
/** Loading the engine takes longer than most files' tests, so they share it. What `vi` replaces must not be shared. */
const mocking = readdirSync('tests', { recursive: true, encoding: 'utf8' })
  .map((path) => `tests/${path.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.test.ts') && /\bvi\./.test(readFileSync(path, 'utf8')))

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: 'shared', include: [ALL], exclude: mocking, isolate: false } },
      { extends: true, test: { name: 'isolated', include: mocking } },
    ],
    // No test may join a Link session.
    env: { KNOBLOOP_NO_LINK: '1' },
    testTimeout: 60_000,
    maxWorkers: '100%',
    server: { deps: { external: [/out\/quickjs/] } },
  },
})
