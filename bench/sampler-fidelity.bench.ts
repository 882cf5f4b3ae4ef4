// The sample player beside FluidSynth: all 128 programs at three pitches, and the standard kit, at two velocities.
// Given a folder, it writes each note that differs there as a WAV, with FluidSynth on the left.
// Needs: fluidsynth timgm6mb-soundfont
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { bankReaderReady, openBank, type Bank } from '../src/core/formats/soundfont/bank'
import { WavEncoder } from '../src/core/formats/wav-encoder'
import { wavHeader } from '../src/core/formats/wav-header'
import { KIT_BANK, type SampledSound } from '../src/core/model/sound/sampled'
import { centsBetween, decibels, dominantFrequency, rms } from '../tests/support/audio-analysis'
import { midi, render } from '../tests/sound/render'
import { BANKS, fluidSynthArgs, midiFileOf, RATE, type Cue } from './sampler/fluidsynth'

const HELD_SECONDS = 0.45
const HEARD_SECONDS = 0.65
/** Each note has the players to itself for this long. */
const TURN_SECONDS = 0.7
const MOST_CENTS = 5
const MOST_DECIBELS = 3
const TARGET = 0.95
/** Below this level, a key has no sound. */
const SILENCE = 1e-6

interface Note {
  readonly bank: number
  readonly program: number
  readonly key: number
  readonly velocity: number
}

const range = (from: number, to: number): number[] =>
  Array.from({ length: to - from + 1 }, (_, index) => from + index)
const NOTES: Note[] = [
  ...range(0, 127).flatMap((program) => [43, 60, 79].map((key) => ({ bank: 0, program, key }))),
  ...range(35, 81).map((key) => ({ bank: KIT_BANK, program: 0, key })),
].flatMap((note) => [50, 110].map((velocity) => ({ ...note, velocity })))

function cuesOf({ bank, program, key, velocity }: Note, start: number): Cue[] {
  const channel = bank === KIT_BANK ? 9 : 0
  return [
    { time: start, bytes: [0xc0 | channel, program] },
    { time: start, bytes: [0x90 | channel, key, velocity] },
    { time: start + HELD_SECONDS, bytes: [0x80 | channel, key, 0] },
    { time: start + HEARD_SECONDS + 0.01, bytes: [0xb0 | channel, 120, 0] },
  ]
}

type Sides = readonly [left: Float32Array, right: Float32Array]

function playInFluidSynth(path: string, folder: string): (index: number) => Sides {
  const [song, raw] = [join(folder, 'notes.mid'), join(folder, 'notes.raw')]
  const cues = NOTES.flatMap((note, index) => cuesOf(note, index * TURN_SECONDS))
  writeFileSync(song, midiFileOf(cues, NOTES.length * TURN_SECONDS))
  execFileSync('fluidsynth', fluidSynthArgs(path, song, raw, '-T', 'raw', '-O', 'float'), { stdio: 'pipe' })
  const frames = new Float32Array(readFileSync(raw).buffer)
  return (index) => {
    const start = 2 * Math.round(index * TURN_SECONDS * RATE)
    const side = (offset: number): Float32Array =>
      new Float32Array(HEARD_SECONDS * RATE).map((_, frame) => frames[start + 2 * frame + offset]!)
    return [side(0), side(1)]
  }
}

let loaded: { name: string; sound: SampledSound } | undefined

function playHere(bank: Bank, note: Note): Sides {
  const name = `${bank.name} ${note.bank} ${note.program}`
  if (loaded?.name !== name) loaded = { name, sound: bank.load(note.bank, note.program) }
  const events = cuesOf(note, 0).map(({ time, bytes }) => midi(time, 'it', ...bytes))
  const { left, right } = render(events, HEARD_SECONDS, {
    instruments: [{ id: 'it', type: 'soundFont', bank: note.bank, program: 0 }],
    sounds: { find: () => loaded!.sound },
    values: { 'it.reverb': 0 },
    stem: 'it',
  })
  return [left, right]
}

const levelOf = ([left, right]: Sides): number => Math.hypot(rms(left), rms(right))
const monoOf = ([left, right]: Sides): Float32Array => left.map((sample, frame) => sample + right[frame]!)

function compare(name: string, path: string, folder: string): void {
  const bank = openBank(readFileSync(path))
  const theirNote = playInFluidSynth(path, folder)
  const results = NOTES.flatMap((note, index) => {
    const [ours, theirs] = [playHere(bank, note), theirNote(index)]
    if (Math.max(levelOf(ours), levelOf(theirs)) < SILENCE) return []
    const [ourHertz, theirHertz] = [ours, theirs].map((sides) => dominantFrequency(monoOf(sides), RATE))
    return {
      note,
      index,
      cents: centsBetween(ourHertz!, theirHertz!),
      level: decibels(levelOf(ours) / levelOf(theirs)),
    }
  })
  const gain = results.map(({ level }) => level).toSorted((a, b) => a - b)[results.length >> 1]!
  const misses = results.filter(
    ({ cents, level }) => !(Math.abs(cents) <= MOST_CENTS && Math.abs(level - gain) <= MOST_DECIBELS),
  )
  const share = 1 - misses.length / results.length
  const furthest = Math.max(...results.map(({ level }) => Math.abs(level - gain)))
  console.log(
    `${name}: ${(100 * share).toFixed(1)} % of ${results.length} notes have their strongest partial within ` +
      `${MOST_CENTS} cents and their level within ${MOST_DECIBELS} dB (target ${100 * TARGET} %). ` +
      `The overall gain is ${gain.toFixed(1)} dB, and the furthest level is ${furthest.toFixed(1)} dB from it.`,
  )
  if (share < TARGET) process.exitCode = 1
  for (const { note, index, cents, level } of misses) {
    const label = `${name} ${note.bank}-${note.program} key ${note.key} velocity ${note.velocity}`
    console.log(
      `  ${label} (${bank.find(note.bank, note.program).name}): ${cents.toFixed(1)} cents, ${(level - gain).toFixed(1)} dB`,
    )
    if (!process.argv[2]) continue
    const sides = [
      monoOf(theirNote(index)).map((sample) => sample * 10 ** (gain / 20)),
      monoOf(playHere(bank, note)),
    ]
    const format = { sampleRate: RATE, bitDepth: 32 } as const
    const wav = [wavHeader(format, sides[0]!.length), new WavEncoder(format, 0).encode(sides[0]!, sides[1]!)]
    writeFileSync(join(process.argv[2], `${label}.wav`), Buffer.concat(wav))
  }
}

await bankReaderReady()
const folder = mkdtempSync(join(tmpdir(), 'knobloop-bench-'))
try {
  for (const [name, path] of Object.entries(BANKS)) compare(name, path, folder)
} finally {
  rmSync(folder, { recursive: true, force: true })
}
