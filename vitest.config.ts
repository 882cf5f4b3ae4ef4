import { defineConfig } from 'vitest/config'
import { buildQuickJs } from './scripts/quickjs/build.ts'

buildQuickJs()

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    testTimeout: 60_000,
    maxWorkers: '100%',
    server: { deps: { external: [/out\/quickjs/] } },
  },
})
