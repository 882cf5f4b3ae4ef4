// Runs: foreground
import { expect, test } from '@playwright/test'
import { spawnSync } from 'node:child_process'
import { ROOT } from '../support/app'

// The limit belongs to the test's own user namespace. The one that it allows is used up on becoming an ordinary user.
const AS_USER_WITHOUT_NAMESPACES = [
  '--map-root-user',
  'sh',
  '-c',
  'echo 1 > /proc/sys/user/max_user_namespaces && exec unshare --map-user=1000 --map-group=1000 "$@"',
  'sh',
]

test('where user namespaces are forbidden, `npm start` names the remedy and keeps the sandbox', () => {
  const canStage = spawnSync('unshare', [...AS_USER_WITHOUT_NAMESPACES, 'true']).status === 0
  test.skip(!canStage, 'It needs user namespaces, to forbid them in')
  const start = [process.execPath, 'scripts/start.js', `--user-data-dir=${test.info().outputPath('profile')}`]
  const { status, stderr } = spawnSync('unshare', [...AS_USER_WITHOUT_NAMESPACES, ...start], {
    cwd: ROOT,
    encoding: 'utf8',
    timeout: 60_000,
  })
  expect(stderr).toMatch(/sudo chown root:root '.*chrome-sandbox' && sudo chmod 4755 '.*chrome-sandbox'/)
  expect(status).toBe(1)
})
