// Runs: background
import { expect, test } from '@playwright/test'
import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { CAN_RUN_OTHER_NODES, ensureNode } from '../../scripts/setup/other-nodes.js'
import { ROOT } from '../support/app'

test.skip(!CAN_RUN_OTHER_NODES, 'The other versions of Node.js are fetched for Linux on x64')

test('a journal that Node 20 wrote opens on Node 24, and the reverse', () => {
  const journalOf = (version: number) => test.info().outputPath(`journal-${version}`)
  function run(version: number, ...args: string[]) {
    const script = ['--import', 'tsx', 'tests/desktop/journal-process.ts', ...args]
    const { status, stderr } = spawnSync(ensureNode(version), script, { cwd: ROOT, encoding: 'utf8' })
    expect(status, stderr).toBe(0)
  }
  for (const version of [20, 24]) run(version, 'write', journalOf(version))
  run(24, 'check', journalOf(20))
  run(20, 'check', journalOf(24))
  expect(readFileSync(journalOf(20)).equals(readFileSync(journalOf(24)))).toBe(true)
})
