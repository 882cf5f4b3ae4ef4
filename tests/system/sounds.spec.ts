// Runs: foreground
import { expect } from '@playwright/test'
import { execFile } from 'node:child_process'
import {
  copyFileSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { exportOptionsSchema } from '../../src/core/model/contract/export'
import { test, type Driver } from '../desktop/rig'
import { end, midiFile, off, on } from '../formats/support'
import { samplerChunk, sine, wavFile } from '../sounds/audio-files'
import { answerDialogs, ROOT } from '../support/app'
import { peak, readWav } from '../support/audio-analysis'
import { sketchBank } from '../support/banks'
import { button, dropFiles, dropFilesAt, laneRow, pointIn, slotRow } from '../support/window'

const knobloop = (...words: string[]) =>
  promisify(execFile)(process.execPath, [join(ROOT, 'out/main/cli.js'), ...words])
const hit = (hertz: number) => wavFile([sine(hertz, 12000).map((value, frame) => value * 0.9995 ** frame)])
const loop = (...pitches: number[]) => ({
  playing: true,
  sync: 4,
  pattern: {
    unit: 'beats',
    length: 2,
    lanes: [
      {
        kind: 'notes',
        pitches,
        times: pitches.map((_, index) => index / 2),
        durations: pitches.map(() => 0.4),
      },
    ],
  },
})

function writeFiles(folder: string, files: Record<string, Uint8Array | object>) {
  mkdirSync(folder, { recursive: true })
  return Object.entries(files).map(([name, content]) => {
    const isBytes = content instanceof Uint8Array
    writeFileSync(
      join(folder, name),
      isBytes ? content : JSON.stringify({ format: 'knobloop-set', version: 3, ...content }),
    )
    return join(folder, name)
  })
}

const soundsOf = (driver: Driver) =>
  driver.read(({ set }) =>
    set.instruments.map((each) =>
      each.type === 'sampler'
        ? each.zones.map(({ file, low }) => `${low} ${/\/(.*)-/.exec(file)![1]}`).join()
        : each.preset,
    ),
  )

async function expectSlotToSound({ page }: Driver, slot: number) {
  const meter = slotRow(page, slot).getByRole('meter')
  await expect
    .poll(async () => Number(await meter.getAttribute('aria-valuenow')), { intervals: [100] })
    .toBeGreaterThan(-45)
}

test('dropped sounds play, are saved with the set, and render the same from another folder', async ({
  start,
  folder,
}) => {
  const [gig] = writeFiles(join(folder, 'first'), {
    'Gig.knobloop': { slots: [loop(36, 38, 42, 38), loop(57, 60, 64, 69), loop(60, 64, 67, 72)] },
  })
  const [kick, snare, hat, clap, bank, broken] = writeFiles(join(folder, 'disk'), {
    'Kick.wav': hit(60),
    'Snare.wav': hit(220),
    'Hat.wav': hit(6000),
    'Clap.wav': hit(900),
    'Tones.sf2': sketchBank([{ zones: [{ generators: [[54, 1]] }] }]).sf2(),
    'Broken.wav': hit(60).subarray(0, 500),
  })
  const tone = join(folder, 'disk', 'Tone.flac')
  copyFileSync(join(ROOT, 'tests/sounds/samples/tone.flac'), tone)
  const driver = await start({ args: [gig] })
  const { page, app } = driver
  const dropOnSlot = async (slot: number, ...files: string[]) =>
    dropFilesAt(page, await pointIn(slotRow(page, slot), 0.4, 0.5), ...files)

  await dropOnSlot(3, bank)
  await expect.poll(() => soundsOf(driver)).toEqual(['Preset 0:0'])
  await dropOnSlot(2, tone)
  await expect.poll(() => soundsOf(driver)).toContain('0 Tone')
  await dropOnSlot(1, hat, broken, kick, snare)
  await expect.poll(() => soundsOf(driver)).toContain('36 Kick,38 Snare,42 Hat')
  expect(await driver.notices()).toContain('Broken.wav: It is cut short')
  await driver.command({ type: 'transport.play' })
  for (const slot of [1, 2, 3]) await expectSlotToSound(driver, slot)

  const row = laneRow(page, 'Notes').getByText('Snare', { exact: true })
  await dropFilesAt(page, await pointIn(row, 0.5, 0.5), clap)
  await expect.poll(() => soundsOf(driver)).toContain('36 Kick,38 Clap,42 Hat')
  await driver.command({ type: 'undo' })
  await expect(row).toBeVisible()
  await page.getByRole('tab', { name: 'Sound' }).click()
  await page.getByRole('group', { name: 'Parts of the sound' }).getByRole('button', { name: 'Kit' }).click()
  const samples = page.getByRole('list', { name: 'Samples' })
  await expect(samples.locator('polygon')).toHaveCount(3)
  await dropFilesAt(page, await pointIn(samples.getByText('Hat'), 0.5, 0.5), clap)
  await expect.poll(() => soundsOf(driver)).toContain('36 Kick,38 Snare,42 Clap')
  const banks = await driver.inPage<{ presets: unknown[] }[][]>(
    `Promise.all(['builtIn', 'set', 'library'].map(knobloop.banks))`,
  )
  expect(banks.map((listed) => listed.map(({ presets }) => presets.length))).toEqual([
    [expect.any(Number)],
    [1],
    [],
  ])

  rmSync(join(folder, 'disk'), { recursive: true })
  mkdirSync(join(folder, 'second'))
  await answerDialogs(app, { save: join(folder, 'second', 'Gig.knobloop') })
  await driver.request({ type: 'saveSetAs' })
  expect(readdirSync(join(folder, 'second', 'sounds'))).toHaveLength(5)
  await answerDialogs(app, { save: join(folder, 'window.wav') })
  const options = exportOptionsSchema.parse({
    source: { kind: 'set' },
    length: null,
    sampleRate: 48000,
    bitDepth: 24,
    tail: 'ring',
    stems: false,
    normalise: false,
  })
  await driver.request({ type: 'exportAudio', options })
  await driver.quit()
  renameSync(join(folder, 'second'), join(folder, 'friend'))
  await knobloop('render', join(folder, 'friend', 'Gig.knobloop'), '-o', join(folder, 'moved.wav'))
  const moved = readFileSync(join(folder, 'moved.wav'))
  expect(peak(readWav(moved).channels[0])).toBeGreaterThan(0.1)
  expect(moved.equals(readFileSync(join(folder, 'window.wav')))).toBe(true)
})

test('a set that was never saved keeps its sounds through a crash of the page, and of the app', async ({
  start,
  folder,
}) => {
  const [tune, tone] = writeFiles(join(folder, 'disk'), {
    'Tune.mid': midiFile([[on(0, 60, 0), off(150, 60, 0), end(50)]]),
    'Tone.wav': wavFile([sine(480, 4800)], samplerChunk(60, 0, [0, 4799])),
  })
  const driver = await start({ args: [tune] })
  await expect(slotRow(driver.page, 1)).toContainText('Tune')
  await dropFilesAt(driver.page, await pointIn(slotRow(driver.page, 1), 0.4, 0.5), tone)
  await expect.poll(() => soundsOf(driver)).toEqual(['0 Tone'])
  rmSync(join(folder, 'disk'), { recursive: true })
  await driver.command({ type: 'transport.play' })
  await expectSlotToSound(driver, 1)
  await driver.app.evaluate(({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0]!
    webContents.forcefullyCrashRenderer()
    return new Promise((loaded) => webContents.once('did-finish-load', () => loaded(null)))
  })
  await expect.poll(() => driver.isSounding(), { timeout: 30_000 }).toBe(true)
  await driver.kill()

  const recovered = await start({ answer: 'Recover' })
  await expect.poll(() => soundsOf(recovered)).toEqual(['0 Tone'])
  await recovered.command({ type: 'transport.play' })
  await expectSlotToSound(recovered, 1)

  // A preset outlasts the set, though that is never saved.
  await recovered.request({ type: 'savePreset', instrument: 'sampler', name: 'Mine' })
  await answerDialogs(recovered.app, { button: 'Don’t save' })
  await recovered.request({ type: 'openStarter' })
  await recovered.command({
    type: 'instrument.choose',
    slot: 1,
    sound: await recovered.read(({ app }) => app.presets[0]),
  })
  await recovered.command({ type: 'transport.play' })
  await expectSlotToSound(recovered, 1)
})

test('a missing sound is marked, survives a save, and is located with its neighbours', async ({
  start,
  folder,
}) => {
  const zones = [36, 38].map((key) => ({ file: `drums/${key}.wav`, low: key, high: key }))
  const slots = [{ ...loop(36, 38), destination: { kind: 'instrument', instrument: 'kit' } }, loop(60)]
  const [gig] = writeFiles(join(folder, 'set'), {
    'Gig.knobloop': { instruments: [{ id: 'kit', type: 'sampler', zones }], slots },
  })
  const [first] = writeFiles(join(folder, 'disk'), { '36.wav': hit(60), '38.wav': hit(220) })
  const driver = await start({ args: [gig] })
  const bar = driver.page.getByRole('region', { name: 'Silent instruments' })
  await expect(bar).toContainText('Kit is silent. drums/36.wav: It is not in the set’s folder.')
  await driver.command({ type: 'transport.play' })
  await expectSlotToSound(driver, 2)
  await driver.request({ type: 'saveSet' })
  await expect(knobloop('render', gig, '-o', join(folder, 'out.wav'))).rejects.toThrow(
    /Kit cannot play. drums\/36.wav/,
  )
  await knobloop('render', gig, '--slot', '2', '-o', join(folder, 'out.wav'))

  await answerDialogs(driver.app, { open: first })
  await button(driver.page, 'Locate…').click()
  await expectSlotToSound(driver, 1)
  await expect(bar).toBeHidden()
  await driver.command({ type: 'undo' })
  await expect(bar).toBeVisible()
  cpSync(join(folder, 'disk'), join(folder, 'set', 'drums'), { recursive: true })
  await driver.inPage(`dispatchEvent(new Event('focus'))`)
  await expect(bar).toBeHidden()
})

test('a song plays its own programs', async ({ start, folder }) => {
  const track = (channel: number, programNumber: number) => [
    { deltaTime: 0, type: 'programChange', channel, programNumber },
    on(0, 50, channel),
    off(150, 50, channel),
    end(50),
  ]
  const [empty, song] = writeFiles(folder, {
    'Empty.knobloop': {},
    'Song.mid': midiFile([track(0, 56), track(1, 33), track(9, 0)]),
  })
  const driver = await start({ args: [empty] })
  await dropFiles(driver.page, song)
  await expect.poll(() => soundsOf(driver)).toEqual(['Trumpet', 'Fingered bass', 'Kit'])
  await driver.command({ type: 'transport.play' })
  for (const slot of [1, 2, 3]) await expectSlotToSound(driver, slot)
})
