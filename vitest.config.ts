import { defineConfig } from 'vitest/config'
import { buildQuickJs } from './scripts/quickjs/build.ts'

buildQuickJs()

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    // No test may join a Link session.
    env: { KNOBLOOP_NO_LINK: '1' },
    testTimeout: 60_000,
    maxWorkers: '100%',
    server: { deps: { external: [/out\/quickjs/] } },
  },
})
