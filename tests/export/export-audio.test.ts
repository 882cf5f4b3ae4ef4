import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { afterEach, beforeEach, describe, expect, it } from 'vitest'
import type { ExportOptions } from '../../src/core/model/contract/export'
import { readAudio } from '../../src/core/formats/audio/read'
import { lengthOf } from '../../src/core/engine/export/source'
import { DEFAULT_MAPPING_OPTIONS } from '../../src/core/model/set/mapping'
import type { KnobSet } from '../../src/core/model/set/set'
import { exportAudio, type ExportRequest } from '../../src/main/export/export-audio'
import { writeTogether } from '../../src/main/export/write-together'
import { openSet } from '../formats/support'
import { decibels, firstSound, largestStep, peak, readWav, rms, slice } from '../support/audio-analysis'
import { OLDER_BAND } from './older-band'
import { band, FLOAT_MIX, loop, seconds, setOf } from './sets'

let folder: string
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'knobloop-export-'))))
afterEach(() => rmSync(folder, { recursive: true }))

async function render(set: KnobSet, options: Partial<ExportOptions> = {}, more: Partial<ExportRequest> = {}) {
  const result = await exportAudio({
    set,
    options: { ...FLOAT_MIX, ...options },
    path: join(folder, 'out.wav'),
    ...more,
  })
  const bytes = result.files.map((file) => readFileSync(file))
  const wavs = bytes.map(readWav)
  return { ...result, bytes, wavs, frames: wavs[0]!.frames, left: wavs[0]!.channels[0]! }
}

const largestDifference = (a: Float32Array, b: Float32Array) =>
  peak(a.map((sample, index) => sample - b[index]!))
const loudest = (wavs: { channels: Float32Array[] }[]) =>
  Math.max(...wavs.flatMap((wav) => wav.channels.map(peak)))

describe('a loop', () => {
  const bar = (settings = {}, beats = 3) => loop('keys', beats, [[0, 1, 60]], { sync: 4, ...settings })
  const waltz = setOf([bar()], { tempo: 97.5, signature: { beats: 6, unit: 8 } })
  const chunk = (file: Buffer, tag: string) => {
    const at = file.indexOf(tag, file.length - 100)
    return at < 0 ? undefined : file.subarray(at + 8)
  }

  it.each([
    [{}, 3],
    [{ length: { unit: 'bars', count: 2 }, bitDepth: 24 }, 6],
    [{ tail: 'wrap', stems: true, bitDepth: 16 }, 3],
  ])('exported with %j has its loop points, beats, time signature and tempo', async (options, beats) => {
    const {
      bytes: [file],
      frames,
    } = await render(waltz, options)
    expect(file.readUInt32LE(4) + 8).toBe(file.length)
    expect(readAudio(file)).toMatchObject({ root: 60, loop: { start: 0, end: frames } })
    const acid = chunk(file, 'acid')
    const fields = [acid.readUInt32LE(12), acid.readUInt16LE(18), acid.readUInt16LE(16), acid.readFloatLE(20)]
    expect(fields).toEqual([beats, 6, 8, 97.5])
  })

  it.each([
    ['is no whole number of beats', setOf([loop('keys', 1.04, [[0, 1, 60]])]), ['smpl']],
    ['changes its tempo', { ...waltz, script: 'await clock.sync(1); temposet(90)' }, ['smpl']],
    ['rings out', waltz, [], { tail: 'ring' }],
    ['is cut in mid-pass', waltz, [], { length: seconds(1) }],
    ['is a one-shot', setOf([bar({ direction: 'oneShot' })]), []],
  ])('that %s says no more than is true', async (_, set, tags, options = {}) => {
    const [file] = (await render(set, options)).bytes
    expect(['smpl', 'acid'].filter((tag) => chunk(file, tag))).toEqual(tags)
  })
})

describe('what is exported', () => {
  it.each([44100, 48000, 96000] as const)('puts onsets on their sample at %i Hz', async (sampleRate) => {
    // Either side of the edge of a chunk too.
    for (const frame of [0, 1001, 16384 - Math.round(sampleRate / 1000), 16383, 16384]) {
      const set = setOf([loop('drums', 0.5, [[(frame + 0.3) / sampleRate, 0.05, 38]])])
      const onset = firstSound((await render(set, { sampleRate })).left)
      // An envelope starts from nothing, so the note's own first sample may be 0.
      expect([frame, frame + 1]).toContain(onset)
    }
  })

  it('takes its length from the longest loop that plays, at its speed and tempo', () => {
    const slots = [
      loop('keys', 3, [[0, 1, 60]], { speed: 2 }),
      loop('keys', 4, [[0, 1, 60]], { sync: 4 }),
      loop('keys', 9, [[0, 1, 60]], { playing: false, direction: 'pingPong' }),
    ]
    const set = setOf(slots, { tempo: 60, scenes: [{ name: 'A', slots: [1] }] })
    expect(lengthOf(set, { kind: 'set' })).toBe(4)
    expect(lengthOf(set, { kind: 'scene', scene: 1 })).toBe(1.5)
    expect(lengthOf(set, { kind: 'slot', slot: 3 })).toBe(18)
  })

  it('plays a slot or a scene by itself, without the script or the metronome', async () => {
    const bass = loop('bass', 0.5, [[0, 0.2, 40]])
    const keys = loop('keys', 0.5, [[0.1, 0.2, 70]])
    const alone = await render(setOf([bass]))
    const fields = {
      metronome: true,
      script: "schedule('pad', 0, 1, 1, 440)",
      scenes: [{ name: 'A', slots: [1] }],
    }
    const slot = await render(
      setOf(
        [
          { ...bass, muted: true },
          { ...keys, solo: true },
        ],
        fields,
      ),
      { source: { kind: 'slot', slot: 1 } },
    )
    const scene = await render(setOf([{ ...bass, playing: false }, keys], fields), {
      source: { kind: 'scene', scene: 1 },
    })
    expect(alone.peak).toBeGreaterThan(0.01)
    for (const { bytes } of [slot, scene]) expect(bytes[0]!.equals(alone.bytes[0]!)).toBe(true)
  })

  it('counts bars through the script’s tempo changes', async () => {
    const script =
      'clock.run(async () => { await clock.sync(1); temposet(60); await clock.sync(1); temposet(600) })'
    const set = setOf([], { script, signature: { beats: 3, unit: 4 } })
    expect((await render(set, { length: { unit: 'bars', count: 2 } })).frames).toBe(1.9 * 48000)
  })

  it('plays input in, and says so when the result is silent', async () => {
    const input = [
      { time: 0.25, bytes: [0x90, 60, 100] },
      { time: 0.5, bytes: [0x80, 60, 0] },
    ]
    const played = await render(setOf([]), {}, { input })
    expect(firstSound(played.left) / 48000).toBeCloseTo(0.25, 3)
    expect(played.notes).toEqual([])
    const toPort = loop('keys', 0.2, [[0, 0.1, 60]], {
      destination: { kind: 'port', port: '', midiChannel: null },
    })
    expect((await render(setOf([toPort]), { normalise: true })).notes.join()).toMatch(/silent.*MIDI port/)
  })

  it('lets the input work a mapping that was learned from a controller', async () => {
    const source = { port: 'Knob box', midiChannel: 1, kind: 'cc', number: 16, encoding: 'absolute' } as const
    const mappings = [
      { ...DEFAULT_MAPPING_OPTIONS, source, target: { kind: 'channel' as const, name: 'master.level' } },
    ]
    const set = setOf([loop('bass', 0.5, [[0.3, 0.1, 40]])], { mappings })
    expect((await render(set, {}, { input: [{ time: 0, bytes: [0xb0, 16, 0] }] })).peak).toBeLessThan(0.001)
  })

  it('gives the same bytes each time, and others for another seed', async () => {
    const script = "loopevent('a', { instrument: 'keys', degrees: [0, 2], rhythm: [0.25], chance: 0.5 })"
    const take = async (seed: number) =>
      (await render(band({ script, seed }), { bitDepth: 16, length: seconds(1) })).bytes[0]!
    const first = await take(5)
    expect((await take(5)).equals(first)).toBe(true)
    expect((await take(6)).equals(first)).toBe(false)
  })

  it('normalises a mix, and stems together, to −1 dBFS', async () => {
    for (const stems of [false, true]) {
      const { wavs } = await render(band(), { normalise: true, stems, bitDepth: 24, length: seconds(0.5) })
      expect(decibels(loudest(wavs))).toBeCloseTo(-1, 3)
    }
  })
})

describe('tails', () => {
  it('40 s that end in a long release', async () => {
    const set = setOf([loop('pad', 40, [[38, 1.9, 48]])], {
      channels: { 'pad.release': 3000, 'pad.cutoff': 400 },
    })
    const cut = await render(set, { tail: 'cut' })
    const wrap = await render(set, { tail: 'wrap' })
    const ring = await render(set, { tail: 'ring' })
    expect([cut.frames, wrap.frames]).toEqual([1_920_000, 1_920_000])

    const usualStep = largestStep(cut.left.subarray(-4800))
    expect(rms(wrap.left.subarray(0, 4800))).toBeGreaterThan(usualStep)
    expect(Math.abs(wrap.left[0]! - wrap.left.at(-1)!)).toBeLessThanOrEqual(usualStep)

    const tail = ring.left.subarray(1_920_000)
    expect(largestDifference(cut.left, ring.left)).toBe(0)
    expect(largestDifference(tail, wrap.left)).toBe(0)
    expect(tail.length).toBeGreaterThan(2 * 48000)
    expect(decibels(peak(tail.subarray(-2000)))).toBeLessThan(-80)
  })

  it('lets a note that crosses the end keep its length, and starts no other', async () => {
    const notes: [number, number, number][] = [
      [0, 0.1, 40],
      [0.8, 0.6, 52],
    ]
    const looped = await render(setOf([loop('bass', 1, notes)]), { tail: 'ring' })
    const once = await render(setOf([loop('bass', 3, notes)]))
    expect(looped.seconds).toBeGreaterThan(1.4)
    expect(looped.seconds).toBeLessThan(2)
    expect(largestDifference(looped.left, once.left)).toBe(0)
  })

  it('lets go of a note that never ends', async () => {
    const input = [
      { time: 0, bytes: [0xb0, 64, 127] },
      { time: 0, bytes: [0x90, 60, 100] },
    ]
    const ring = await render(setOf([]), { tail: 'ring', length: seconds(0.1) }, { input })
    expect(ring.seconds).toBeLessThan(20)
    expect(decibels(peak(ring.left.subarray(-2000)))).toBeLessThan(-80)
  })

  it('wraps a tail that is longer than the loop round it several times', async () => {
    const set = setOf([loop('keys', 0.25, [[0, 0.1, 60]])])
    const { left } = await render(set, { tail: 'ring' })
    const folded = new Float32Array(12000)
    left.forEach((sample, index) => (folded[index % 12000]! += sample))
    expect(left.length).toBeGreaterThan(3 * 12000)
    expect(largestDifference(folded, (await render(set, { tail: 'wrap' })).left)).toBeLessThan(1e-6)
  })
})

describe('stems', () => {
  it('add up to the mix, beside the chosen file, whatever the slots are called', async () => {
    const set = band()
    const stems = await render(set, { stems: true })
    const names = ['out-keys.wav', 'out-bass (b Low end).wav', 'out-pad.wav', 'out-drums.wav']
    expect(stems.files.map((file) => basename(file))).toEqual(names)
    expect(readdirSync(folder).sort()).toEqual(names.sort())
    const sum = stems.left.map((_, index) =>
      stems.wavs.reduce((all, wav) => all + wav.channels[0]![index]!, 0),
    )
    expect(largestDifference(sum, (await render(set)).left)).toBeLessThan(1e-4)
  })

  it('are only for the instruments that play, and are turned down rather than clipped', async () => {
    const chord = [36, 40, 43, 48, 52, 55, 60, 64].map((pitch): [number, number, number] => [0, 0.2, pitch])
    const set = setOf([loop('bass', 0.3, chord)], { channels: { 'master.level': 6, 'bass.level': 6 } })
    const { wavs, notes } = await render(set, { stems: true, bitDepth: 16 })
    expect(wavs).toHaveLength(1)
    expect(decibels(loudest(wavs))).toBeCloseTo(-1, 2)
    expect(notes.join()).toMatch(/turned down by \d/)
  })
})

describe('failures leave the folder as it was', () => {
  const OLDER = ['out-keys.wav', 'out.wav']
  beforeEach(() => OLDER.forEach((name) => writeFileSync(join(folder, name), 'older')))
  afterEach(() => {
    expect(readdirSync(folder).sort()).toEqual(OLDER)
    for (const name of OLDER) expect(readFileSync(join(folder, name), 'utf8')).toBe('older')
  })

  it.each([false, true])('a cancel, with stems %s', async (stems) => {
    const cancelling = new AbortController()
    const shares: number[] = []
    const onProgress = (share: number) => shares.push(share) && share > 0.1 && cancelling.abort()
    const cancelled = render(
      band(),
      { stems, length: seconds(10) },
      { signal: cancelling.signal, onProgress },
    )
    await expect(cancelled).rejects.toMatchObject({ name: 'AbortError' })
    expect(shares).toEqual(shares.toSorted((a, b) => a - b))
    expect(shares.at(-1)).toBeLessThan(0.2)
  })

  it('a disk that shows it is full only when one of several files is flushed', async () => {
    const full = Object.assign(new Error('no space'), { code: 'ENOSPC', syscall: 'fsync' })
    const writing = writeTogether(
      OLDER.map((name) => join(folder, name)),
      async (handles) => {
        for (const handle of handles) await handle.writeFile('newer')
        handles[0]!.sync = () => Promise.reject(full)
      },
    )
    await expect(writing).rejects.toThrow(/^\S+ was not written. The disk is full/)
  })

  it('an error in the script, with its line', async () => {
    const script = 'clock.run(async () => {\n  await clock.sleep(0.5)\n  missing()\n})'
    await expect(render(band({ script }))).rejects.toThrow(/line 3.*missing/)
  })

  it.each<[Partial<ExportOptions>, RegExp]>([
    [{ length: seconds(5600), sampleRate: 96000 }, /4 GB.*93 minutes/],
    [{ length: { unit: 'bars', count: 1e12 } }, /4 GB/],
    [{ length: seconds(1e-9) }, /less than one sample/],
    [{ source: { kind: 'slot', slot: 9 } }, /Slot 9 is empty/],
    [{ source: { kind: 'scene', scene: 2 } }, /no scene 2/],
    [{ source: { kind: 'performance', id: 7 } }, /no performance 7/],
  ])('a refusal of %j', async (options, message) => {
    await expect(render(band(), options)).rejects.toThrow(message)
  })
})

it('renders a set of version 2 as that release did, to within 0.1 dB', async () => {
  // The level of each quarter of a second, left and right, as that release exports it.
  const released = [
    [-19.68, -17.25, -19.47, -20.6, -20.08, -21.07, -29.31, -35.58],
    [-21.14, -21.71, -20.86, -21.44, -21.47, -22.75, -32.14, -43.84],
  ]
  const { wavs } = await render(openSet(OLDER_BAND), { length: seconds(2) })
  const differences = released.flatMap((levels, side) =>
    levels.map(
      (level, index) =>
        decibels(rms(slice(wavs[0]!.channels[side]!, 48000, index / 4, (index + 1) / 4))) - level,
    ),
  )
  expect(Math.max(...differences.map(Math.abs))).toBeLessThan(0.1)
})

describe('added instruments', () => {
  const instruments = [
    { id: 'sub', type: 'bass', name: 'Low end' },
    { id: 'lead', type: 'bass' },
  ] as const
  const slots = [loop('sub', 0.3, [[0, 0.2, 36]]), loop('lead', 0.3, [[0.1, 0.1, 72]], { name: 'Tune' })]

  it('each have a stem, and those add up to the mix', async () => {
    const set = setOf(slots, { instruments, channels: { 'sub.cutoff': 200, 'lead.cutoff': 4000 } })
    const { files, wavs } = await render(set, { stems: true })
    expect(files.map((file) => basename(file))).toEqual(['out-sub (Low end).wav', 'out-lead (Tune).wav'])
    const [sub, lead] = wavs.map(({ channels }) => channels[0]!)
    const sum = sub!.map((sample, index) => sample + lead![index]!)
    expect(largestDifference((await render(set)).left, sum)).toBeLessThan(1e-6)
  })

  it('leave alone the channels that a script of an earlier release had for itself', async () => {
    const names = ['keys.mute', 'bass.solo', 'input.solo', 'scene.morph', 'macro.open']
    const script = `for (const name of ${JSON.stringify(names)}) { chnset(500, name); if (chnget(name) !== 500) throw name }`
    const keys = [loop('keys', 4, [[0, 1, 60]])]
    const { left } = await render(setOf(keys, { script, channels: { 'keys.mute': 1 } }))
    expect(firstSound(left)).toBeLessThan(2)
    expect(left).toEqual((await render(setOf(keys))).left)
  })

  it('keep their mute in the mix, but a slot by itself is always heard', async () => {
    const set = setOf(slots, { instruments, channels: { 'sub.stripMute': 1, 'lead.stripSolo': 1 } })
    expect(firstSound((await render(set)).left)).toBeGreaterThanOrEqual(4800)
    expect(firstSound((await render(set, { source: { kind: 'slot', slot: 1 } })).left)).toBeLessThan(2)
  })
})
