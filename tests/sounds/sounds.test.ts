import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { afterEach, beforeEach, describe, expect, test } from 'vitest'
import type { SampledSound } from '../../src/core/model/sound/sampled'
import { ownSound } from '../../src/core/model/sound/sound-finder'
import { LARGE_BANK_BYTES } from '../../src/main/sounds/gather'
import { soundService } from '../../src/main/sounds/sound-service'
import { decodeWithin } from '../../src/main/sounds/time-limit'
import { samplerChunk, sine, wavFile } from './audio-files'
import { sketchBank } from '../support/banks'

const BANK = sketchBank([{}, { program: 1 }]).sf2()
const KICK = wavFile([sine(60, 2000)])
const OTHER = wavFile([sine(440, 3000)], samplerChunk(69, 0, [1500, 2999]))

let root: string
const at = (path: string) => join(root, path)
const placesOf = (...folders: string[]) => ({ folders: folders.map(at), library: at('library') })

beforeEach(() => void (root = mkdtempSync(join(tmpdir(), 'knobloop-sounds-'))))
afterEach(() => rmSync(root, { recursive: true }))

function write(path: string, content: Uint8Array | string) {
  mkdirSync(dirname(at(path)), { recursive: true })
  writeFileSync(at(path), content)
  return at(path)
}

const sampler = (file: string) =>
  ({ id: 'one', type: 'sampler', zones: [{ file, low: 0, high: 127 }] }) as const
const load = (settings, places = placesOf('set')) => soundService.load(ownSound(settings), places)
const framesOf = async (...args: Parameters<typeof load>) => {
  const result = await load(...args)
  return 'sound' in result ? result.sound.zones[0].sample.frames.length : result.problem.text
}

describe('a set finds', () => {
  beforeEach(() => {
    write('set/sounds/kick.wav', KICK)
    write('private/voice.wav', OTHER)
    write('set-2/kick.wav', OTHER)
  })

  test.each(['sounds/kick.wav', 'sounds\\kick.wav', './x/../sounds/kick.wav'])('%s', async (file) => {
    expect(await framesOf(sampler(file))).toBe(2000)
  })

  test('nothing outside its folder, and cannot tell whether it is there', async () => {
    const files = [
      '../private/voice.wav',
      '../private/none.wav',
      '..\\private\\voice.wav',
      '../set-2/kick.wav',
      at('private/voice.wav'),
      'C:voice.wav',
      'a\0.wav',
    ]
    for (const file of files) expect(await framesOf(sampler(file))).toMatch(/outside the set’s folder/)
  })

  test.skipIf(process.platform === 'win32')('a link only if it stays inside', async () => {
    symlinkSync('sounds', at('set/alias'))
    symlinkSync(at('set'), at('shortcut'))
    expect(await framesOf(sampler('alias/kick.wav'), placesOf('shortcut'))).toBe(2000)
    symlinkSync('../../private/voice.wav', at('set/sounds/out.wav'))
    symlinkSync(at('private'), at('set/away'))
    symlinkSync('alias/out.wav', at('set/twice.wav'))
    for (const file of ['sounds/out.wav', 'away/voice.wav', 'away/none.wav', 'twice.wav'])
      expect(await framesOf(sampler(file))).toMatch(/outside the set’s folder/)
    symlinkSync('round.wav', at('set/round.wav'))
    expect(await framesOf(sampler('round.wav'))).toMatch(/leads back to itself/)
  })

  test('that a sound is missing or damaged, and says so without a path', async () => {
    write('set/cut.wav', KICK.subarray(0, 1000))
    expect([await load(sampler('gone.wav')), await load(sampler('cut.wav'))]).toEqual([
      { problem: { file: 'gone.wav', text: 'gone.wav: It is not in the set’s folder.' } },
      { problem: { file: 'cut.wav', text: 'cut.wav: It is cut short, as after a failed copy or download.' } },
    ])
  })
})

test('a dropped sound no longer needs its original, and goes along each time the set is saved elsewhere', async () => {
  const { source } = await soundService.add(write('disk/Kick.WAV', KICK), placesOf('unsaved'))
  const namesake = await soundService.add(write('disk/Kick.WAV', OTHER), placesOf('unsaved'))
  expect(source.file).toMatch(/^sounds\/Kick-\w{8}\.wav$/)
  rmSync(at('disk'), { recursive: true })
  await soundService.gather([source, namesake.source, { file: 'gone.wav' }], placesOf('unsaved'), at('set'))
  await soundService.gather([source], placesOf('set'), at('copy'))
  expect([
    await framesOf(sampler(namesake.source.file)),
    await framesOf(sampler(source.file), placesOf('copy')),
  ]).toEqual([3000, 2000])
})

test('the original of a damaged sound gets a name of its own', async () => {
  const path = write('disk/kick.wav', KICK)
  const { source } = await soundService.add(path, placesOf('set'))
  truncateSync(at(`set/${source.file}`), 100)
  const again = await soundService.add(path, placesOf('set', 'unsaved'))
  expect(await framesOf(sampler(again.source.file), placesOf('set', 'unsaved'))).toBe(2000)
})

test('a file that cannot be played is refused, and not kept', async () => {
  await expect(soundService.add(write('disk/a.wav', 'Not found'), placesOf('set'))).rejects.toThrow(
    /a\.wav: It is not a WAV/,
  )
  await expect(soundService.add(write('disk/a.sf2', 'Not found'), placesOf('set'))).rejects.toThrow(
    /a\.sf2: It is not an SF2/,
  )
  expect(existsSync(at('set'))).toBe(false)
})

test('gathering replaces no file, and takes nothing but sounds', async () => {
  write('set/kick.wav', KICK)
  write('set/secret.wav', 'a password')
  write('set/start.sh', KICK)
  await soundService.gather(
    [{ file: 'secret.wav' }, { file: 'start.sh' }, { file: '../set/../x.wav' }],
    placesOf('set'),
    at('copy'),
  )
  expect(existsSync(at('copy'))).toBe(false)
  write('copy/kick.wav', OTHER)
  await expect(soundService.gather([{ file: 'kick.wav' }], placesOf('set'), at('copy'))).rejects.toThrow(
    /already has another kick.wav/,
  )
  expect(readFileSync(at('copy/kick.wav'))).toEqual(OTHER)
})

test.skipIf(process.platform === 'win32')('gathering writes through no link', async () => {
  write('set/sounds/kick.wav', KICK)
  for (const folder of ['copy', 'private']) mkdirSync(at(folder))
  symlinkSync(at('private'), at('copy/sounds'))
  await expect(
    soundService.gather([{ file: 'sounds/kick.wav' }], placesOf('set'), at('copy')),
  ).rejects.toThrow(/through a link/)
  expect(readdirSync(at('private'))).toEqual([])
})

test('a small bank of the library is listed, plays and is gathered', async () => {
  write('library/Keys/Tones.sf2', BANK)
  write('library/Broken.sf2', 'RIFF')
  const [broken, tones] = await soundService.listLibrary(at('library'))
  expect([broken.problem, tones.name, tones.presets.length]).toEqual([
    expect.stringMatching(/^Broken.sf2: /),
    'Tones',
    2,
  ])
  await soundService.gather([tones.source as { file: string }], placesOf('set'), at('set'))
  rmSync(at('library'), { recursive: true })
  expect(await soundService.listBank(tones.source, placesOf('set'))).toEqual(tones)
})

test('a large bank stays in the library, where it is found by its hash under any name', async () => {
  const path = write('disk/Grand.sf2', BANK)
  truncateSync(path, LARGE_BANK_BYTES + 1)
  const { source } = await soundService.add(path, placesOf('unsaved'))
  await soundService.gather([source], placesOf('unsaved'), at('set'))
  expect(readdirSync(root).sort()).toEqual(['disk', 'library'])
  renameSync(at(`library/${readdirSync(at('library'))[0]}`), at('library/Renamed.sf2'))
  const settings = { id: 'grand', type: 'soundFont', ...source, bank: 0, program: 0 }
  expect(await framesOf(settings)).toBeGreaterThan(0)
  expect(await framesOf({ ...settings, hash: '0'.repeat(64) })).toMatch(/nor in your library/)
})

test('a hit takes its key from the kit behind it, and the window gets its outline', async () => {
  write('set/hit.wav', OTHER)
  write('set/tones.sf2', BANK)
  const zones = [{ file: 'hit.wav', low: 38, high: 38 }]
  const result = await load({
    id: 'kit',
    type: 'sampler',
    zones,
    rest: { file: 'tones.sf2', bank: 0, program: 0 },
  })
  const { sound, summary } = result as Extract<typeof result, { sound: SampledSound }>
  expect(sound.zones.map(({ lowKey, highKey, oneShot }) => [lowKey, highKey, oneShot])).toEqual([
    [38, 38, true],
    [0, 37, false],
    [39, 127, false],
  ])
  expect(summary.samples).toMatchObject([
    { file: 'hit.wav', seconds: 0.0625, root: 69, loop: { start: 0.5, end: 1 } },
  ])
  expect([Math.min(...summary.samples[0].outline), Math.max(...summary.samples[0].outline)]).toEqual([
    expect.closeTo(-0.5),
    expect.closeTo(0.5),
  ])
})

test('a decoder that never ends is stopped', () => {
  expect(() =>
    decodeWithin(0.02, () => {
      for (;;);
    }),
  ).toThrow(/decoding it had not ended/)
})
