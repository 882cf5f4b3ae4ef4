import { AxeBuilder } from '@axe-core/playwright'
import { expect, test } from '@playwright/test'
import { parseMidi } from 'midi-file'
import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { writeSet } from '../../src/core/formats/native/set-file'
import { exportAudio } from '../../src/main/export/export-audio'
import { band, FLOAT_MIX, seconds } from '../export/sets'
import { answerDialogs, clickMenu, launchApp, ROOT, type RunningApp } from '../support/app'
import { firstSound, peak, readWav } from '../support/audio-analysis'

const CLI = join(ROOT, 'out/main/cli.js')
const SCRIPT = `
loopevent('tune', { instrument: 'keys', degrees: [0, 2, 4, 7], rhythm: [0.25, 0.5], chance: 0.7 })
clock.run(async () => {
  for (let beat = 0; beat < 16; beat++) {
    linslide('bass.cutoff', 1, random(150, 4000), 0, 2)
    chnset(1500 + 1000 * Math.sin(now()), 'pad.cutoff')
    await clock.sync(1)
  }
  await clock.sync(4)
  chnset(1234, 'pad.cutoff')
})`

function freshFolder() {
  const folder = test.info().outputPath('files')
  mkdirSync(folder, { recursive: true })
  return folder
}

function bandFile() {
  const file = test.info().outputPath('band.knobloop')
  writeFileSync(file, [...writeSet(band({ name: 'Band', script: SCRIPT }))].join(''))
  return file
}

const render = (...args: string[]) =>
  execFileSync(process.execPath, [CLI, 'render', ...args], { stdio: 'pipe' })

test('sox reads every format with the right length', async () => {
  const wav = join(freshFolder(), 'out.wav')
  for (const rate of [44100, 48000, 96000] as const) {
    for (const bits of [16, 24, 32] as const) {
      const options = { ...FLOAT_MIX, length: seconds(0.5), sampleRate: rate, bitDepth: bits }
      await exportAudio({ set: band(), options, path: wav })
      const info = execFileSync('sox', ['--info', wav], { encoding: 'utf8' })
      expect(info).toMatch(new RegExp(`Channels +: 2\nSample Rate +: ${rate}\n.*= ${rate / 2} samples`, 's'))
      expect(info).toContain(bits === 32 ? '32-bit Floating Point' : `${bits}-bit Signed Integer`)
      const { stderr } = spawnSync('sox', [wav, '-n', 'stat'], { encoding: 'utf8' })
      expect(stderr).toMatch(new RegExp(`^Samples read: +${rate}\n`))
      const highest = Math.max(...readWav(readFileSync(wav)).channels.map((samples) => Math.max(...samples)))
      expect(Number(/Maximum amplitude: +(\S+)/.exec(stderr)![1])).toBeCloseTo(highest, 4)
    }
  }
})

test('stems that outgrow the room for them leave no half file, and keep the older ones', () => {
  test.skip(process.platform === 'win32', 'It needs ulimit')
  const folder = freshFolder()
  writeFileSync(join(folder, 'out-keys.wav'), 'older')
  const command = [
    process.execPath,
    CLI,
    'render',
    bandFile(),
    '-o',
    join(folder, 'out.wav'),
    '--stems',
    '--bit-depth',
    '32',
  ]
  const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -f 500; exec "$@"', 'sh', ...command], {
    encoding: 'utf8',
  })
  expect(status).toBe(1)
  expect(stderr).toMatch(/was not written.*larger than this disk/)
  expect(readdirSync(folder)).toEqual(['out-keys.wav'])
  expect(readFileSync(join(folder, 'out-keys.wav'), 'utf8')).toBe('older')
})

test.describe('in the window, while the music plays', () => {
  let running: RunningApp
  let file: string
  test.beforeAll(async () => {
    file = bandFile()
    running = await launchApp({ args: [file] })
    await expect(running.page.getByRole('banner')).toContainText(/band/i)
    await running.page.evaluate(() => window.knobloop.command({ type: 'transport.play' }))
  })
  test.afterAll(() => running.close())

  const dialog = () => running.page.getByRole('dialog', { name: 'Export' })
  const button = (name: string) => running.page.getByRole('button', { name, exact: true })
  const level = async () =>
    Number(await running.page.getByRole('meter', { name: 'Left level' }).getAttribute('aria-valuenow'))

  async function choose(choices: Record<string, string>) {
    for (const [name, label] of Object.entries(choices))
      await dialog().getByRole('combobox', { name }).selectOption({ label })
  }

  async function exportTo(path: string, name = 'Export WAV…') {
    await answerDialogs(running.app, { save: path })
    await button(name).click()
    await expect.poll(() => existsSync(path)).toBe(true)
    await expect(dialog()).toBeHidden()
    return readFileSync(path)
  }

  test('a performance is recorded, named, exported, replayed, deleted and brought back', async () => {
    const { page } = running
    const folder = freshFolder()
    await page.getByRole('tab', { name: 'Performances' }).click()
    await button('Record performance').click()
    const row = page.getByRole('list', { name: 'Performances' }).getByRole('listitem')
    await expect(row).toContainText(/Recording\s+0:0[2-9]/)
    await button('Record performance').click()
    await button('Rename Performance 1').click()
    await page.getByLabel('Name of the performance').fill('<i>Encore</i>')
    await page.keyboard.press('Enter')
    await expect(row).toContainText('<i>Encore</i>')

    await button('Export <i>Encore</i>').click()
    const { violations } = await new AxeBuilder({ page }).setLegacyMode().include('dialog').analyze()
    expect(violations).toEqual([])
    const wav = readWav(await exportTo(join(folder, 'encore.wav')))
    expect(wav.frames).toBeGreaterThan(2 * 48000)
    // It was begun in mid-bar, and the file on the line before that.
    const onset = firstSound(wav.channels[0]!, 0.001)
    expect(onset).toBeLessThan(2 * 48000)
    expect(peak(wav.channels[0]!.subarray(onset, onset + 24000))).toBeGreaterThan(0.02)
    await button('Export <i>Encore</i>').click()
    await choose({ 'File type': 'Standard MIDI File' })
    const midi = parseMidi(await exportTo(join(folder, 'encore.mid'), 'Export MIDI…'))
    expect(midi.tracks.flat().filter((event) => event.type === 'noteOn').length).toBeGreaterThan(15)
    await expect.poll(level).toBeGreaterThan(-40)

    await page.evaluate(() => window.knobloop.command({ type: 'transport.stop' }))
    await button('Panic').click()
    await expect.poll(level).toBe(-60)
    await button('Replay <i>Encore</i>').click()
    await expect.poll(level, { intervals: [50] }).toBeGreaterThan(-40)
    await button('Delete <i>Encore</i>').click()
    await expect(row).toHaveCount(0)
    await page.evaluate(() => window.knobloop.command({ type: 'undo' }))
    await expect(row).toContainText('<i>Encore</i>')
    await page.evaluate(() => window.knobloop.command({ type: 'transport.play' }))
  })

  test('a long export is refused or cancelled, and the older file stays', async () => {
    const folder = freshFolder()
    writeFileSync(join(folder, 'long.wav'), 'older')
    await answerDialogs(running.app, { save: join(folder, 'long.wav') })
    await button('Export…').click()
    await choose({ 'File type': 'Audio (WAV)', Length: 'A number of seconds' })
    await dialog().getByRole('spinbutton').fill('100000')
    await expect(dialog()).toContainText('4 GB')
    await expect(button('Export WAV…')).toBeDisabled()

    await dialog().getByRole('spinbutton').fill('3600')
    await button('Export WAV…').click()
    await expect(dialog().getByRole('progressbar')).toBeVisible()
    await expect.poll(() => readdirSync(folder).length).toBe(2)
    await dialog().getByRole('button', { name: 'Cancel export' }).click()
    await expect(dialog()).toBeHidden()
    expect(readdirSync(folder)).toEqual(['long.wav'])
    expect(readFileSync(join(folder, 'long.wav'), 'utf8')).toBe('older')
  })

  test('an export has the same bytes as the command line’s', async () => {
    const folder = freshFolder()
    // A set holds its knobs' present values, so the file is the same set once the script has left them at rest.
    await expect(async () => {
      await clickMenu(running.app, 'save')
      expect(readFileSync(file, 'utf8')).toMatch(/"pad.cutoff": ?1234\b/)
    }).toPass()
    const formats = [
      {
        choices: { 'Bit depth': '32-bit float', Tail: 'Ring out' },
        flags: ['--bit-depth', '32', '--tail', 'ring'],
      },
      {
        choices: { 'Bit depth': '16-bit, with dither', Tail: 'Wrap round, for a seamless loop' },
        flags: ['--bit-depth', '16', '--tail', 'wrap'],
      },
    ]
    for (const [index, { choices, flags }] of formats.entries()) {
      await button('Export…').click()
      await choose({ 'File type': 'Audio (WAV)', Length: 'A number of bars', ...choices })
      await dialog().getByRole('spinbutton').fill('4')
      const fromWindow = await exportTo(join(folder, `window-${index}.wav`))
      render(file, '-o', join(folder, 'cli.wav'), '--bars', '4', ...flags)
      expect(peak(readWav(fromWindow).channels[0]!)).toBeGreaterThan(0.05)
      expect(fromWindow.equals(readFileSync(join(folder, 'cli.wav')))).toBe(true)
    }
  })
})
