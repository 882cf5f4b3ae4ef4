// Needs: xdotool, fakeroot
import { listPackage } from '@electron/asar'
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses'
import { chromium, expect, test } from '@playwright/test'
import { execFile, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { ensureElectron } from '../../../scripts/setup/electron-runtime.js'
import { isDebian } from '../../../scripts/setup/system-packages.js'
import { writeSet } from '../../../src/core/formats/native/set-file'
import { emptySet } from '../../../src/core/model/set/set'
import { end, midiFile, off, on } from '../../formats/support'
import { ROOT } from '../../support/app'
import { peak, readWav } from '../../support/audio-analysis'
import { startMidiPeer } from '../../support/midi-peer'
import { button, slotRow, valueOf } from '../../support/window'
import { ordinaryUser } from './ordinary-user'
import { useRigAddon } from './rig-addon'

const run = promisify(execFile)
const APP = '/usr/lib/knobloop'
const isInstalled = () => spawnSync('dpkg-query', ['--status', 'knobloop']).status === 0

test.describe.configure({ mode: 'serial', timeout: 400_000 })
test.skip(!isDebian() || process.getuid() !== 0, 'Installing the package takes root on Debian')

let built
let user

test.beforeAll(async () => {
  test.skip(isInstalled(), 'Knobloop is installed here, and this test would remove it')
  test.setTimeout(400_000)
  const { stdout } = await run('npm', ['run', 'package'], { cwd: ROOT })
  built = [...stdout.matchAll(/^Built (.*)/gm)].map((match) => match[1])
  user = await ordinaryUser()
  await run('dpkg', ['--install', built[0]])
})

test.afterAll(async () => {
  if (!user) return
  await user.remove()
  if (isInstalled()) await run('dpkg', ['--purge', 'knobloop'])
})

test('the packages have hardened fuses, licences, an icon and file associations', async () => {
  const mark = (await ensureElectron()).isFallback ? '-test-build' : ''
  expect(built.map((path) => path.split(process.arch).at(-1))).toEqual([`${mark}.deb`, `${mark}.tar.gz`])
  expect((await run('tar', ['tzf', built[1]])).stdout).toMatch(/^knobloop-.*\/knobloop$/m)

  const wire = await getCurrentFuseWire(join(APP, 'knobloop-app'))
  const fuses = [
    'RunAsNode',
    'EnableNodeOptionsEnvironmentVariable',
    'EnableNodeCliInspectArguments',
    'OnlyLoadAppFromAsar',
  ]
  expect(fuses.map((name) => String.fromCharCode(wire[FuseV1Options[name]]))).toEqual(['0', '0', '0', '1'])
  expect(existsSync(join(APP, 'resources/app'))).toBe(false)

  const licences = readFileSync(join(APP, 'resources/THIRD-PARTY-LICENSES.md'), 'utf8')
  for (const name of [
    'svelte',
    '@codemirror/view',
    '@fontsource-variable/inter',
    '@jitl/quickjs-singlefile-mjs-release-sync',
    '@julusian/midi',
    'RtMidi',
    'FluidR3Mono',
    'libFLAC',
  ]) {
    expect(licences).toContain(`## ${name}`)
  }
  expect(existsSync('/usr/share/icons/hicolor/512x512/apps/knobloop.png')).toBe(true)
  expect(readFileSync('/usr/share/applications/knobloop.desktop', 'utf8')).toContain(
    'application/x-knobloop-set;',
  )
  expect(readFileSync('/usr/share/mime/packages/knobloop.xml', 'utf8')).toContain('*.knobloop')
})

test('the package holds the manual, with every page and picture', () => {
  const files = readdirSync(join(ROOT, 'docs'), { recursive: true }).map((path) => `docs/${path}`)
  const wanted = ['README.md', 'manual.css', ...files].map(
    (path) => `/out/manual/${path.replace(/md$/, 'html')}`,
  )
  expect(listPackage(join(APP, 'resources/app.asar'))).toEqual(expect.arrayContaining(wanted))
})

test('the command is on the PATH, and needs no display', async () => {
  writeFileSync(join(user.home, 'tune.js'), "schedule('keys', 0.5, 0.25, 0.5, 440)")
  const env = { ...user.options.env, DISPLAY: undefined }
  const knobloop = (...words) => run('knobloop', words, { ...user.options, env })
  const { stdout, stderr } = await knobloop('events', 'tune.js', '--seconds', '1')
  expect([JSON.parse(stdout), stderr]).toMatchObject([{ time: 0.5, type: 'note', frequency: 440 }, ''])
  expect((await knobloop('--version')).stdout).toMatch(/^[\d.]+\n$/)
  writeFileSync(join(user.home, 'song.mid'), midiFile([[on(0, 60, 0), off(100, 60, 0), end()]]))
  expect((await knobloop('render', 'song.mid', '--general-midi', '-o', 'song.wav')).stderr).toMatch(
    /peak -[12]?\d\.\d dBFS/,
  )
  await expect(knobloop('render', 'missing.knobloop', '-o', 'out.wav')).rejects.toThrow(/no such file/)
  await expect(knobloop()).rejects.toThrow(/no display/)
})

/** The fuses shut out Node's inspector, so the page is reached through Chromium's, on the loopback address. */
async function startInstalledApp(file) {
  const app = spawn(join(APP, 'knobloop-app'), ['--remote-debugging-port=0', file], user.options)
  const exited = once(app, 'exit')
  let log = ''
  app.stderr.on('data', (text) => (log += text))
  const stop = () => app.kill('SIGKILL') && exited
  try {
    await expect.poll(() => log, { timeout: 60_000 }).toMatch(/ws:\S+\s/)
    const browser = await chromium.connectOverCDP(/ws:\S+/.exec(log)[0])
    await expect.poll(() => browser.contexts()[0].pages().length).toBe(1)
    return { page: browser.contexts()[0].pages()[0], stop }
  } catch (error) {
    await stop()
    throw error
  }
}

async function answerSaveDialog(path) {
  const { stdout } = await run('xdotool', ['search', '--sync', '--onlyvisible', '--name', '^Export'], {
    timeout: 60_000,
  })
  await run('xdotool', ['windowfocus', '--sync', stdout.trim().split('\n')[0], 'sleep', '1', 'key', 'ctrl+a'])
  await run('xdotool', ['type', path])
  await run('xdotool', ['sleep', '1', 'key', 'Return'])
}

test('an ordinary user opens a set, records a gesture from a MIDI port and exports it', async () => {
  useRigAddon(join(APP, 'resources/app.asar.unpacked'))
  writeFileSync(
    join(user.home, 'gig.knobloop'),
    [...writeSet({ ...emptySet(), name: 'Friday gig' })].join(''),
  )
  writeFileSync(join(user.home, 'encore.knobloop'), [...writeSet({ ...emptySet(), name: 'Encore' })].join(''))
  const peer = await startMidiPeer()
  const { page, stop } = await startInstalledApp('gig.knobloop')
  try {
    await expect(page.getByRole('banner')).toContainText('Friday gig')
    const [bank] = await page.evaluate(() => window.knobloop.banks('builtIn'))
    expect(bank.presets.length).toBeGreaterThan(128)
    await run('knobloop', ['encore.knobloop'], user.options)
    await expect(page.getByRole('banner')).toContainText('Encore')
    await expect(async () => {
      await peer.send([0xb0, 74, 0])
      await expect(page.getByRole('contentinfo')).toContainText(/Knob box.*CC 74/, { timeout: 1000 })
    }).toPass({ timeout: 30_000 })

    await page.keyboard.press('r')
    await expect(slotRow(page, 1)).toContainText('Armed')
    const sweep = Array.from({ length: 32 }, (_, step) => ({
      time: step * 0.03,
      bytes: [0xb0, 74, step * 4],
    }))
    await peer.play([{ time: 0, bytes: [0x90, 60, 100] }, ...sweep, { time: 1, bytes: [0x80, 60, 0] }])
    await page.keyboard.press('r')
    await expect(slotRow(page, 1)).toContainText('Playing')
    await expect(page.getByRole('group', { name: /^Lane / }).filter({ hasText: 'CC 74' })).toBeVisible()

    // The relay runs from the archive, with these fuses.
    const level = page.getByRole('meter', { name: 'Left level' })
    await expect.poll(() => valueOf(level), { intervals: [50] }).toBeGreaterThan(-50)
    await expect(page.getByText(/carries the sound keeps failing/)).toHaveCount(0)

    const path = join(user.home, 'gesture.wav')
    await button(page, 'Export…').click()
    await button(page, 'Export WAV…').click()
    await answerSaveDialog(path)
    await expect.poll(() => existsSync(path), { timeout: 60_000 }).toBe(true)
    expect(statSync(path).uid).toBe(user.uid)
    expect(peak(readWav(readFileSync(path)).channels[0])).toBeGreaterThan(0.01)
  } finally {
    await stop()
    await peer.close()
  }
})

test('removing the package leaves nothing of it', async () => {
  await run('dpkg', ['--remove', 'knobloop'])
  expect([APP, '/usr/bin/knobloop', '/usr/share/applications/knobloop.desktop'].filter(existsSync)).toEqual(
    [],
  )
})
