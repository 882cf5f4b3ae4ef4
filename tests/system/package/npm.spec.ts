// Runs: foreground
import { expect, test } from '@playwright/test'
import { execFile } from 'node:child_process'
import {
  copyFileSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { end, midiFile, off, on } from '../../formats/support'
import { ROOT } from '../../support/app'
import { peak, readWav } from '../../support/audio-analysis'
import { startMidiPeer } from '../../support/midi-peer'
import { useRigAddon } from './rig-addon'

const run = promisify(execFile)

const SOURCES = {
  'npm pack': async (folder) => {
    const { stdout } = await run('npm', ['pack', '--silent', '--pack-destination', folder], { cwd: ROOT })
    return join(folder, stdout.trim().split('\n').at(-1))
  },
  'a git URL': () => {
    test.skip(!existsSync(join(ROOT, '.git')), 'This copy is not a git checkout')
    return `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}`
  },
}

for (const [name, source] of Object.entries(SOURCES)) {
  test(`installed from ${name}, the command renders, lists events and plays`, async () => {
    test.setTimeout(400_000)
    const cwd = mkdtempSync(join(tmpdir(), 'knobloop-npm-'))
    const peer = await startMidiPeer('Synth')
    try {
      await run('npm', ['install', '--global', '--prefer-offline', '--prefix', cwd, await source(cwd)], {
        cwd,
      })
      useRigAddon(join(cwd, 'lib/node_modules/knobloop'))
      copyFileSync(join(ROOT, 'resources/demo.knobloop'), join(cwd, 'set.knobloop'))
      const knobloop = (words) => run(join(cwd, 'bin/knobloop'), words.split(' ').filter(Boolean), { cwd })

      await knobloop('render set.knobloop -o out.wav --seconds 1')
      expect(peak(readWav(readFileSync(join(cwd, 'out.wav'))).channels[0])).toBeGreaterThan(0.1)

      const demo = 'lib/node_modules/knobloop/resources/first-light.knobloop'
      await knobloop(`render ${demo} --song -o out.wav --seconds 1`)
      expect(peak(readWav(readFileSync(join(cwd, 'out.wav'))).channels[0])).toBeGreaterThan(0.1)

      writeFileSync(join(cwd, 'song.mid'), midiFile([[on(0, 60, 0), off(100, 60, 0), end()]]))
      expect((await knobloop('render song.mid --general-midi -o out.wav')).stderr).toMatch(
        /peak -[12]?\d\.\d dBFS/,
      )
      const shipped = readdirSync(join(cwd, 'lib/node_modules/knobloop'), {
        recursive: true,
        encoding: 'utf8',
      })
      expect(shipped.filter((path) => /\.sf[23]|general-midi-licence/.test(path))).toHaveLength(2)
      expect(shipped).toContain(join('out', 'THIRD-PARTY-LICENSES.md'))

      const lines = (await knobloop('events set.knobloop --seconds 1')).stdout.trim().split('\n')
      const firstNote = lines.map((line) => JSON.parse(line)).find(({ bytes }) => bytes?.[0] >> 4 === 9)
      // koffi comes with the package, which also plays without it.
      const koffi = join(cwd, 'lib/node_modules/knobloop/node_modules/koffi')
      await run(process.execPath, ['-e', `require(${JSON.stringify(koffi)})`])
      rmSync(koffi, { recursive: true })
      await knobloop('play set.knobloop --out Synth --seconds 1')
      await expect.poll(() => peer.received.map(({ bytes }) => bytes)).toContainEqual(firstNote.bytes)

      await expect(knobloop('')).rejects.toThrow(/For the window, run "npm start"/)
    } finally {
      await peer.close()
      rmSync(cwd, { recursive: true, force: true })
    }
  })
}
