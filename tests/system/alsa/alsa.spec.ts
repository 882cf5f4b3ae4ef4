// Needs: qemu-system-x86, busybox-static, alsa-utils, cpio, kmod
import { expect, test } from '@playwright/test'
import { writeMidi, type MidiEvent } from 'midi-file'
import { spawnSync } from 'node:child_process'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { isDebian } from '../../../scripts/setup/system-packages.js'
import { ROOT } from '../../support/app'

test.skip(!isDebian() || process.arch !== 'x64', 'The guest is made from Debian’s x86-64 kernel')

const PHRASE: MidiEvent[] = [
  { deltaTime: 0, type: 'noteOn', channel: 1, noteNumber: 67, velocity: 90 },
  { deltaTime: 48, type: 'controller', channel: 1, controllerType: 74, value: 20 },
  { deltaTime: 48, type: 'controller', channel: 1, controllerType: 74, value: 110 },
  { deltaTime: 96, type: 'noteOff', channel: 1, noteNumber: 67, velocity: 33 },
  { deltaTime: 0, type: 'endOfTrack', meta: true },
]

test('on real ALSA, aplaymidi plays in, aseqdump hears it, and ports vanish and return', () => {
  test.setTimeout(480_000)
  const cwd = test.info().outputPath('guest')
  mkdirSync(cwd)
  const header = { format: 0, numTracks: 1, ticksPerBeat: 96 } as const
  writeFileSync(join(cwd, 'phrase.mid'), Buffer.from(writeMidi({ header, tracks: [PHRASE] })))

  const command = [
    join(ROOT, 'scripts/rigs/with-alsa'),
    process.execPath,
    join(ROOT, 'tests/system/alsa/guest.js'),
  ]
  const env = { ...process.env, GUEST_SECONDS: '240' }
  const guest = spawnSync('bash', command, { cwd, env, encoding: 'utf8' })
  expect(guest.status, guest.stdout + guest.stderr).toBe(0)

  const report = JSON.parse(readFileSync(join(cwd, 'report.json'), 'utf8'))
  expect(report.thru).toEqual([
    'Note on 1, note 67, velocity 90',
    'Control change 1, controller 74, value 20',
    'Control change 1, controller 74, value 110',
    'Note off 1, note 67, velocity 33',
  ])
  expect(report.beforeReturn.at(-1)).toBe('Note on 0, note 42, velocity 100')
  expect(report.afterReturn).toContainEqual(expect.stringContaining('Note off 0, note 43'))
  expect(report.handles.after).toEqual(report.handles.before)
  expect(report.exit).toEqual([0, null])

  const events = spawnSync(process.execPath, [join(ROOT, 'out/main/cli.js'), 'events', 'take.knobloop'], {
    cwd,
  })
  const take = String(events.stdout)
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).bytes)
  expect(take.filter(([status]) => (status & 0x0f) === 1)).toEqual([
    [0x91, 67, 90],
    [0xb1, 74, 20],
    [0xb1, 74, 110],
    [0x81, 67, 33],
  ])
})
