import type { Pattern } from '../../src/core/model/pattern/pattern'
import { Take } from '../demo/take'

const [KICK, RIM, SNARE, CLAP, HAT, OPEN_HAT] = [36, 37, 38, 39, 42, 46]
const DRUM_CHANNEL = 10

/** For each drum, one character a step: a digit is a hit of that strength. */
function drums(beats: number, rows: Readonly<Record<number, string>>): Pattern {
  const take = new Take(beats)
  for (const [key, row] of Object.entries(rows)) {
    const marks = [...row.replaceAll(' ', '')]
    for (const [step, mark] of marks.entries())
      if (mark !== '.')
        take.note((step * beats) / marks.length, 0.125, Number(key), 13.5 * Number(mark), DRUM_CHANNEL)
  }
  return take.finish()
}

// The notes are in A minor, as the demo is. A lane on an instrument's knob is what brings a pattern to that instrument.

function octaveBass(): Pattern {
  const take = new Take(8)
  for (let step = 0; step < 16; step++)
    take.note(step / 2, 0.3, (step < 12 ? 33 : 31) + 12 * (step % 2), step % 2 ? 92 : 110)
  take.turn('bass.cutoff', [
    [0, 400],
    [6, 1200],
    [8, 400],
  ])
  return take.finish()
}

function padChords(): Pattern {
  const take = new Take(16)
  const chords = [
    [45, 57, 60, 64],
    [41, 57, 60, 65],
    [48, 55, 60, 64],
    [43, 55, 59, 62],
  ]
  for (const [bar, chord] of chords.entries()) for (const pitch of chord) take.note(4 * bar, 3.9, pitch, 84)
  take.turn('pad.cutoff', [
    [0, 1400],
    [8, 2400],
    [16, 1400],
  ])
  return take.finish()
}

export const GROOVES: Readonly<Record<string, Pattern>> = {
  'Drums, four on the floor': drums(4, {
    [KICK]: '9... 9... 9... 9...',
    [CLAP]: '.... 7... .... 7...',
    [HAT]: '4..3 4..3 4..3 4..3',
    [OPEN_HAT]: '..6. ..6. ..6. ..6.',
  }),
  'Drums, backbeat': drums(8, {
    [KICK]: '9... .... 8.6. .... 9... ...6 8.6. ....',
    [SNARE]: '.... 8... .... 8... .... 8... .... 8..3',
    [HAT]: '6.4. 6.4. 6.4. 6.4. 6.4. 6.4. 6.4. 6.4.',
  }),
  'Drums, half time': drums(8, {
    [KICK]: '9... ..6. .... .... 9... ..6. .... ..7.',
    [SNARE]: '.... .... 9... .... .... .... 9... ....',
    [HAT]: '6.4. 5.4. 6.4. 5.44 6.4. 5.4. 6.4. 5444',
  }),
  'Drums, shuffle': drums(4, {
    [KICK]: '9.. ..6 8.. ...',
    [SNARE]: '... 8.. ... 8..',
    [RIM]: '... ... ... ..4',
    [HAT]: '6.4 6.4 6.4 6.4',
  }),
  'Bass, octaves': octaveBass(),
  'Pad, four chords': padChords(),
}
