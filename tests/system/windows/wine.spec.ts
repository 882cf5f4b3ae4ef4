// Needs: wine, wine64
// Rig: scripts/rigs/with-wine
// Runs: background
import { expect, test } from '@playwright/test'
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import * as fs from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { build } from 'vite'
import { readSetFile, saveSetFile } from '../../desktop/rig'
import { setWith } from '../../desktop/sets'
import { ROOT } from '../../support/app'
import { peak, readWav } from '../../support/audio-analysis'

const CLI = join(ROOT, 'out/main/cli.js')
const DEMO = join(ROOT, 'resources/demo.knobloop')
const PROBE = join(ROOT, 'test-results/wine-probe/probe.js')

let folder: string
let runs = 0
const inFolder = (name: string) => join(folder, name)
const read = (name: string) => fs.readFileSync(inFolder(name))
const onDriveZ = (arg: string) => (arg.startsWith('/') ? `Z:${arg.replaceAll('/', '\\')}` : arg)

/** The output goes through files, since Node under Wine cannot write to a Unix pipe. */
async function onWindows(...args: string[]) {
  const logs = ['out', 'err'].map((kind) => test.info().outputPath(`${++runs}.${kind}`))
  const handles = logs.map((path) => fs.openSync(path, 'w'))
  const child = spawn('wine', [process.env.WINDOWS_NODE!, ...args.map(onDriveZ)], {
    cwd: folder,
    stdio: ['ignore', ...handles],
    timeout: 90_000,
  })
  for (const handle of handles) fs.closeSync(handle)
  const [code] = await once(child, 'exit')
  const [stdout, stderr] = logs.map((path) => fs.readFileSync(path, 'utf8'))
  return { code, stdout: stdout!, stderr: stderr! }
}

async function succeeds(...args: string[]) {
  const result = await onWindows(...args)
  expect(result.code, result.stderr).toBe(0)
  return result
}

const onLinux = (...args: string[]) => execFileSync(process.execPath, args, { cwd: folder, stdio: 'ignore' })
const probe = async (...args: string[]) => JSON.parse((await succeeds(PROBE, ...args)).stdout)

/** Returns the function that lets go of it. */
async function holdOpen(name: string) {
  const holder = probe('hold', name)
  await expect.poll(() => fs.existsSync(inFolder(`${name}.held`))).toBe(true)
  return async () => {
    fs.rmSync(inFolder(`${name}.held`))
    expect(await holder).toBe(true)
  }
}

test.beforeAll(async () => {
  const options = { ssr: join(import.meta.dirname, 'probe.ts'), outDir: join(PROBE, '..'), target: 'node20' }
  await build({ root: ROOT, configFile: false, logLevel: 'warn', build: options })
})

test.beforeEach(() => {
  folder = test.info().outputPath('Café 曲')
  fs.mkdirSync(folder)
})

test('the demo renders to the same bytes as on Linux', async () => {
  const render = [CLI, 'render', DEMO, '--seconds', '4', '-o']
  await succeeds(...render, 'windows.wav')
  onLinux(...render, 'linux.wav')
  expect(peak(readWav(read('windows.wav')).channels[0]!)).toBeGreaterThan(0.1)
  expect(read('windows.wav').equals(read('linux.wav'))).toBe(true)
})

test('it converts to MIDI and back, as on Linux', async () => {
  await succeeds(CLI, 'convert', DEMO, 'demo.mid')
  await succeeds(CLI, 'convert', 'demo.mid', 'windows.knobpattern')
  onLinux(CLI, 'convert', DEMO, 'linux.mid')
  onLinux(CLI, 'convert', 'demo.mid', 'linux.knobpattern')
  expect(read('demo.mid').equals(read('linux.mid'))).toBe(true)
  expect(String(read('windows.knobpattern'))).toBe(String(read('linux.knobpattern')))
})

test.describe('saving over a file', () => {
  const save = () => onWindows(CLI, 'convert', '../New.knobloop', 'Gig.knobloop')
  const contents = () =>
    Object.fromEntries(fs.readdirSync(folder).map((name) => [name, readSetFile(inFolder(name)).name]))

  test.beforeEach(() => {
    saveSetFile(folder, 'Gig.knobloop', setWith([], { name: 'Old' }))
    saveSetFile(folder, '../New.knobloop', setWith([], { name: 'New' }))
  })

  test('waits for another program to let go of it, and keeps the version before', async () => {
    const letGo = await holdOpen('Gig.knobloop')
    const saved = save()
    await expect.poll(() => fs.existsSync(inFolder('Gig.knobloop.bak')), { intervals: [20] }).toBe(true)
    await sleep(300)
    expect(readSetFile(inFolder('Gig.knobloop')).name).toBe('Old')
    await letGo()
    expect(await saved).toMatchObject({ code: 0 })
    expect(contents()).toEqual({ 'Gig.knobloop': 'New', 'Gig.knobloop.bak': 'Old' })
  })

  test('that stays in use names the cause, and keeps the new version beside it', async () => {
    saveSetFile(folder, 'Gig (2).knobloop', setWith([], { name: 'Other' }))
    const letGo = await holdOpen('Gig.knobloop')
    const { code, stderr } = await save()
    await letGo()
    expect(stderr).toMatch(/Another program is using it.*kept as .*Gig \(3\)\.knobloop/)
    expect(code).toBe(1)
    expect(contents()).toEqual({
      'Gig.knobloop': 'Old',
      'Gig.knobloop.bak': 'Old',
      'Gig (2).knobloop': 'Other',
      'Gig (3).knobloop': 'New',
    })
  })

  test('is not stopped by a backup that is in use', async () => {
    saveSetFile(folder, 'Gig.knobloop.bak', setWith([], { name: 'Older' }))
    const letGo = await holdOpen('Gig.knobloop.bak')
    const { code } = await save()
    await letGo()
    expect([code, contents()]).toEqual([0, { 'Gig.knobloop': 'New', 'Gig.knobloop.bak': 'Older' }])
  })
})

test('stems that are in use are kept beside the old ones, and the others are replaced', async () => {
  const render = (seconds) => [CLI, 'render', DEMO, '--stems', '--seconds', seconds, '-o', 'Song.wav']
  const sizeOf = (name) => fs.statSync(inFolder(name)).size
  onLinux(...render('1'))
  const names = fs.readdirSync(folder)
  const oldSize = sizeOf(names[0])
  const held = names.slice(1, 3)
  const holders = await Promise.all(held.map(holdOpen))
  const { code, stderr } = await onWindows(...render('2'))
  await Promise.all(holders.map((letGo) => letGo()))
  expect(names.length).toBeGreaterThan(2)
  expect([code, stderr.match(/Another program is using it/g)?.length]).toEqual([1, 2])
  expect(
    fs
      .readdirSync(folder)
      .filter((name) => sizeOf(name) > oldSize)
      .sort(),
  ).toEqual(names.map((name) => (held.includes(name) ? name.replace('.wav', ' (2).wav') : name)).sort())
})

test('once an input has been abandoned, the process ends with its code and with no clean-up', async () => {
  expect(await onWindows(PROBE, 'abandon')).toMatchObject({ code: 7, stdout: 'true\n' })
})

test('with no MIDI port, `play` says so, runs its script and ends', async () => {
  fs.writeFileSync(inFolder('tune.js'), "print('running')")
  const { stdout, stderr } = await succeeds(CLI, 'play', 'tune.js', '--seconds', '1')
  expect(stderr).toContain('There is no MIDI output')
  expect(stdout).toBe('running\n')
})

test('Windows grants 1 ms timers and the “Pro Audio” class', async () => {
  expect(await probe('ask', 'realTime')).toEqual({
    realTime: true,
    tick: 0.001,
    granted: ['1 ms timers', 'the “Pro Audio” class'],
  })
  expect(await probe('ask', 'prompt')).toMatchObject({
    realTime: false,
    granted: ['1 ms timers', 'a raised priority'],
  })
})

test('the sound crosses a named pipe, packet by packet', async () => {
  const { address, arrived } = await probe('pipe')
  expect(address).toContain('\\\\.\\pipe\\')
  expect(arrived).toEqual([...Array(20).keys()])
})
