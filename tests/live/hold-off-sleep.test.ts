import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { holdOffSleep } from '../../src/main/cli/live/hold-off-sleep'

test.runIf(process.platform === 'linux')('playing holds off sleep until it ends', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'knobloop-sleep-'))
  onTestFinished(() => {
    vi.unstubAllEnvs()
    rmSync(folder, { recursive: true })
  })
  const log = join(folder, 'log')
  const standIn = `#!/bin/sh\necho "$1" > '${log}'\nshift 3\n"$@"\necho ended >> '${log}'\n`
  writeFileSync(join(folder, 'systemd-inhibit'), standIn, { mode: 0o755 })
  vi.stubEnv('PATH', `${folder}:${process.env.PATH}`)
  const logged = () => expect.poll(() => readFileSync(log, 'utf8'), { timeout: 20_000 })

  const allowSleep = holdOffSleep()
  await logged().toBe('--what=sleep:idle\n')
  allowSleep()
  await logged().toContain('ended')
})
