// Runs: foreground
import { expect, test } from '@playwright/test'
import { spawnSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { launchApp, ROOT } from '../support/app'
import { valueOf } from '../support/window'

test.skip(process.platform !== 'linux', 'Only Linux can be without a MIDI system')

/** A script that runs the program with the prebuilt addon, and an ALSA that has no sequencer. */
function withoutMidi(program: string) {
  const path = test.info().outputPath('without-midi')
  const uncover = `unshare --mount sh -c 'umount "$JACK_MIDI_MOUNT" && exec "$@"' sh`
  const command = `exec ${process.env.JACK_MIDI_MOUNT ? uncover : ''} '${program}' "$@"`
  writeFileSync(path, `#!/bin/sh\nexport ALSA_CONFIG_PATH=/dev/null\n${command}\n`, { mode: 0o755 })
  return path
}

test('with no MIDI system the app plays, and says why there is no MIDI', async () => {
  const { page, close } = await launchApp({ executablePath: withoutMidi(process.env.ELECTRON_EXEC_PATH!) })
  try {
    await expect.poll(() => valueOf(page.getByRole('meter', { name: 'Left level' }))).toBeGreaterThan(-40)
    await page.getByRole('tab', { name: 'MIDI' }).click()
    await expect(
      page
        .getByRole('tabpanel')
        .getByText(/ALSA sequencer/)
        .first(),
    ).toBeVisible()
  } finally {
    await close()
  }
})

test('so do the commands that need ports', () => {
  for (const args of [['ports'], ['play'], ['monitor', '--in', 'box']]) {
    const run = spawnSync(withoutMidi(process.execPath), [join(ROOT, 'out/main/cli.js'), ...args], {
      encoding: 'utf8',
    })
    expect(run).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('modprobe snd-seq') })
  }
})
