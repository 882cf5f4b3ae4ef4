import { defineConfig } from '@playwright/test'

// No test may join a Link session. Those in tests/system/link lift this inside a network of their own.
process.env.KNOBLOOP_NO_LINK = '1'

export default defineConfig({
  testDir: 'tests',
  // scripts/rigs/specs.js names the specs of each rig, so that none runs outside its own.
  testMatch: process.env.KNOBLOOP_SPECS?.split(',') ?? 'e2e/*.spec.ts',
  // A running Knobloop hears every MIDI input, so two tests at once would play into each other.
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
})
