// `knobloop render` beside Csound, each as a whole process: 60 s of 32 held voices at 48 kHz, to a 16-bit WAV.
// Needs: csound
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { writeSet } from '../src/core/formats/native/set-file'
import { PatternBuilder } from '../src/core/model/pattern/build'
import { emptySet } from '../src/core/model/set/set'
import { EMPTY_SLOT } from '../src/core/model/set/slot'
import { frequencyOfPitch } from '../src/core/model/sound/tuning'
import { readWav, slice, strongestPartial } from '../tests/support/audio-analysis'
import { renderCommand, timeInTurns } from './in-turns'

const SECONDS = 60
const PITCHES = Array.from({ length: 32 }, (_, index) => 40 + index)
const SWEEP = { centre: 1200, depth: 900, hertz: 0.2 }

const CASES = [
  {
    instrument: 'bass',
    rival: 'vco2 into moogladder2',
    target: 2,
    opcodes: `kcutoff oscili ${SWEEP.depth}, ${SWEEP.hertz}
      asaw vco2 0.02, cpsmidinn(p4)
      aout moogladder2 asaw, ${SWEEP.centre} + kcutoff, 0.35`,
  },
  {
    instrument: 'keys',
    rival: 'fmrhode',
    target: 2,
    opcodes: 'aout fmrhode 0.02, cpsmidinn(p4), 1, 1.2, 0.01, 5, 1, 1, 1, 1, 1',
  },
] as const

/** The instrument keeps its initial settings, which for `keys` include tremolo and reverb. */
function setText(instrument: 'bass' | 'keys'): string {
  const builder = new PatternBuilder()
  for (const pitch of PITCHES) builder.add(0, { type: 'noteOn', midiChannel: 1, pitch, velocity: 80 })
  for (let step = 0; instrument === 'bass' && step < 100 * SECONDS; step++) {
    const value = SWEEP.centre + SWEEP.depth * Math.sin((2 * Math.PI * SWEEP.hertz * step) / 100)
    builder.add(step / 100, { type: 'control', target: { kind: 'channel', name: 'bass.cutoff' }, value })
  }
  const pattern = builder.finish('seconds', SECONDS + 1)
  const set = emptySet()
  const slot = {
    ...EMPTY_SLOT,
    destination: { kind: 'instrument', instrument },
    pattern,
    playing: true,
  } as const
  return [...writeSet({ ...set, slots: set.slots.with(0, slot) })].join('')
}

function csoundText(opcodes: string): string {
  return `<CsoundSynthesizer>
    <CsInstruments>
      sr = 48000
      ksmps = 64
      nchnls = 2
      0dbfs = 1
      gisine ftgen 1, 0, 4096, 10, 1
      instr 1
      ${opcodes}
      outs aout, aout
      endin
    </CsInstruments>
    <CsScore>
      ${PITCHES.map((pitch) => `i1 0 ${SECONDS} ${pitch}`).join('\n')}
    </CsScore>
    </CsoundSynthesizer>`
}

/** How many of the notes can be found in the last four seconds. */
function voicesHeard(path: string): number {
  const { channels, sampleRate } = readWav(readFileSync(path))
  const end = slice(channels[0]!, sampleRate, SECONDS - 4, SECONDS)
  return PITCHES.map(frequencyOfPitch).filter(
    (hertz) => strongestPartial(end, sampleRate, hertz - 0.5, hertz + 0.5).amplitude > 0.001,
  ).length
}

const folder = mkdtempSync(join(tmpdir(), 'knobloop-bench-'))
const [set, csd, ourWav, theirWav] = ['a.knobloop', 'b.csd', 'a.wav', 'b.wav'].map((name) =>
  join(folder, name),
)
try {
  for (const { instrument, rival, target, opcodes } of CASES) {
    writeFileSync(set!, setText(instrument))
    writeFileSync(csd!, csoundText(opcodes))
    const [ours = NaN, theirs = NaN] = timeInTurns(renderCommand(set!, ourWav!, SECONDS), [
      'csound',
      '-d',
      '-m0',
      '-W',
      '-o',
      theirWav!,
      csd!,
    ])
    const voices = voicesHeard(ourWav!)
    const met = theirs / ours >= target && voices === PITCHES.length
    if (!met) process.exitCode = 1
    console.log(
      `${instrument}: ${ours.toFixed(2)} s, with ${voices} voices sounding at the end; ` +
        `Csound's ${rival}: ${theirs.toFixed(2)} s; ` +
        `${(theirs / ours).toFixed(2)}× its speed (target ${target}×)${met ? '' : ' MISSED'}`,
    )
  }
} finally {
  rmSync(folder, { recursive: true, force: true })
}
