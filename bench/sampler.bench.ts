// `knobloop render` beside FluidSynth, each as a whole process: the same bank and notes, at 48 kHz, to a 16-bit WAV.
// The bank is not compressed, since FluidSynth would otherwise spend seconds on decoding all of it.
// Needs: fluidsynth timgm6mb-soundfont
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { writeSet } from '../src/core/formats/native/set-file'
import { PatternBuilder } from '../src/core/model/pattern/build'
import { emptySet } from '../src/core/model/set/set'
import { EMPTY_SLOT } from '../src/core/model/set/slot'
import { decibels, readWav, rms, slice } from '../tests/support/audio-analysis'
import { renderCommand, timeInTurns } from './in-turns'
import { BANKS, fluidSynthArgs, midiFileOf, RATE, type Cue } from './sampler/fluidsynth'

const SECONDS = 180
const TARGET = 1.3
/** Piano, nylon guitar, trumpet and flute: each has one voice a note. */
const PROGRAMS = [0, 24, 56, 73]
const PITCHES = Array.from({ length: 14 }, (_, index) => 48 + 2 * index)
const VELOCITY = 60
/** Each chord is struck anew, so with those that die away there are about 60 voices. */
const CHORD_SECONDS = 3
const HELD_SECONDS = 2.9
/** Gives FluidSynth our level. */
const GAIN = '0.7'

function setText(): string {
  const builder = new PatternBuilder()
  for (const pitch of PITCHES) builder.add(0, { type: 'noteOn', midiChannel: 1, pitch, velocity: VELOCITY })
  for (const pitch of PITCHES)
    builder.add(HELD_SECONDS, { type: 'noteOff', midiChannel: 1, pitch, velocity: 0 })
  const pattern = builder.finish('seconds', CHORD_SECONDS)
  const instruments = PROGRAMS.map(
    (program) => ({ id: `part${program}`, type: 'soundFont', file: 'bank.sf2', bank: 0, program }) as const,
  )
  const set = emptySet()
  const slots = set.slots.map((slot, index) => {
    const instrument = instruments[index]?.id
    return instrument
      ? ({ ...EMPTY_SLOT, destination: { kind: 'instrument', instrument }, pattern, playing: true } as const)
      : slot
  })
  const channels = Object.fromEntries(instruments.map(({ id }) => [`${id}.reverb`, 0]))
  return [...writeSet({ ...set, instruments, slots, channels })].join('')
}

function midiFile(seconds: number): Uint8Array {
  const cues: Cue[] = PROGRAMS.map((program, channel) => ({ time: 0, bytes: [0xc0 | channel, program] }))
  for (let time = 0; time < seconds; time += CHORD_SECONDS)
    for (const channel of PROGRAMS.keys())
      for (const pitch of PITCHES)
        cues.push(
          { time, bytes: [0x90 | channel, pitch, VELOCITY] },
          { time: time + HELD_SECONDS, bytes: [0x80 | channel, pitch, 0] },
        )
  return midiFileOf(cues, seconds)
}

const folder = mkdtempSync(join(tmpdir(), 'knobloop-bench-'))
const inFolder = (name: string): string => join(folder, name)

function commandsFor(seconds: number): string[][] {
  writeFileSync(inFolder(`${seconds}.mid`), midiFile(seconds))
  return [
    renderCommand(inFolder('a.knobloop'), inFolder('ours.wav'), seconds),
    [
      'fluidsynth',
      ...fluidSynthArgs(BANKS.TimGM6mb, inFolder(`${seconds}.mid`), inFolder('theirs.wav'), '-g', GAIN),
    ],
  ]
}

function lastChordLevel(name: string): number {
  return rms(
    slice(readWav(readFileSync(inFolder(name))).channels[0]!, RATE, SECONDS - CHORD_SECONDS, SECONDS),
  )
}

try {
  copyFileSync(BANKS.TimGM6mb, inFolder('bank.sf2'))
  writeFileSync(inFolder('a.knobloop'), setText())
  const [ourStart, theirStart, ours, theirs] = timeInTurns(
    ...commandsFor(CHORD_SECONDS),
    ...commandsFor(SECONDS),
  )
  const difference = decibels(lastChordLevel('ours.wav') / lastChordLevel('theirs.wav'))
  const met = theirs! / ours! >= TARGET && Math.abs(difference) < 1
  if (!met) process.exitCode = 1
  console.log(
    `${SECONDS} s of ${PROGRAMS.length * PITCHES.length} notes: ${ours!.toFixed(2)} s; FluidSynth: ${theirs!.toFixed(2)} s; ` +
      `${(theirs! / ours!).toFixed(2)}× its speed (target ${TARGET}×)${met ? '' : ' MISSED'}`,
  )
  console.log(
    `Without the start and the first chord, which take ${ourStart!.toFixed(2)} and ${theirStart!.toFixed(2)} s: ` +
      `${((theirs! - theirStart!) / (ours! - ourStart!)).toFixed(2)}×. The last chords are ${difference.toFixed(2)} dB apart.`,
  )
} finally {
  rmSync(folder, { recursive: true, force: true })
}
