// The clips of "First light". It sets out in D minor and arrives in F major, on a rhythm of three, three and two.
import type { Pattern } from '../../src/core/model/pattern/pattern'
import type { Instruments } from '../../src/core/model/sound/instruments'
import { beat, line, path, pitches } from './notation'
import { Take } from './take'

export const INSTRUMENTS: Instruments = [
  { id: 'piano', preset: 'Grand piano', type: 'soundFont', bank: 0, program: 0 },
  { id: 'strings', preset: 'Slow strings', type: 'soundFont', bank: 0, program: 49 },
  { id: 'arp', name: 'Arpeggio', type: 'bass' },
  { id: 'lead', name: 'Lead', type: 'bass' },
]

export const DRUM_SLOT = 3
const KIT = {
  kick: 36,
  rim: 37,
  snare: 38,
  clap: 39,
  hat: 42,
  lowTom: 43,
  openHat: 46,
  tom: 47,
  crash: 49,
  shaker: 70,
}

/** A chord for each bar: its bass note, then its other voices. */
type Harmony = readonly (readonly number[])[]
const harmony = (text: string): Harmony => text.split(' | ').map(pitches)

export const VERSE = harmony('D2 F3 A3 E4 | Bb1 F3 A3 D4 | F1 F3 A3 C4 | C2 E3 G3 D4')
export const CLIMB = harmony('G1 F3 Bb3 D4 | A1 G3 C4 E4 | Bb1 A3 D4 F4 | C2 G3 C4 G4')
export const CHORUS = harmony(
  'Bb1 A3 D4 F4 | C2 G3 C4 E4 | D2 A3 D4 F4 | A1 A3 C4 F4 | G1 Bb3 D4 F4 | Bb1 A3 D4 F4 | C2 G3 C4 F4 | C2 G3 C4 E4',
)
/** The same tune, over other chords. */
export const BREAK = harmony(
  'G1 F3 Bb3 D4 | A1 G3 C4 E4 | Bb1 F3 A3 D4 | F1 F3 A3 C4 | Eb2 G3 Bb3 D4 | D2 F3 A3 C4 | G1 F3 Bb3 C4 | C2 E3 G3 C4',
)
export const OUTRO = harmony('Bb1 F3 A3 D4 | A1 F3 A3 C4 | G1 F3 Bb3 D4 | C2 F3 G3 C4')
export const HOME = harmony('F1 F3 A3 C4')

const TUNE = line(
  'D5:1.5 F5:1.5 A5:1 | G5:2.5 E5:0.5 F5:0.5 G5:0.5 | A5:1.5 F5:1.5 D5:1 | C5:3 -:0.5 C5:0.5 | ' +
    'D5:1.5 F5:1.5 Bb5:1 | A5:2.5 F5:0.5 G5:0.5 A5:0.5 | C6:1.5 G5:1.5 F5:1 | E5:1.5 F5:0.5 G5:1.5 -:0.5',
)
/** It moves where the tune rests. */
const DESCANT = line(
  'F5:4 | E5:2 C5:2 | D5:3 E5:1 | F5:1.5 G5:1.5 A5:1 | Bb5:4 | D6:2 C6:2 | G5:4 | C6:2 E6:2',
)

export const PIANO_FIGURES = {
  verse:
    'D3 A3 F4 E5 A4 F4 D5 A4 | Bb2 F3 D4 C5 A4 F4 D5 A4 | F2 C3 A3 C5 G4 F4 A4 F4 | C3 G3 E4 G4 D4 E4 A4 E4 | ' +
    'D3 A3 F4 E5 A4 F4 F5 A4 | Bb2 F3 D4 E5 A4 F4 D5 A4 | F2 C3 A3 C5 G4 F4 A4 C5 | C3 G3 E4 D5 G4 E4 C5 G4',
  climb:
    'G2 D3 Bb3 D5 Bb4 F4 D5 F4 | A2 E3 C4 E5 C5 G4 E5 G4 | Bb2 F3 D4 F5 D5 A4 F5 A4 | C3 G3 E4 G5 C5 G4 E5 G5',
  outro:
    'Bb2 F3 D4 F5 A4 F4 D5 A4 | A2 F3 C4 E5 A4 F4 C5 A4 | G2 D3 Bb3 D5 Bb4 F4 A4 F4 | C3 G3 F4 C5 G4 F4 E4 G4',
}

const isAccent = (eighth: number): boolean => [0, 3, 6].includes(eighth % 8)

function clip(bars: number, looseness: number, play: (take: Take) => void): Pattern {
  const take = new Take(4 * bars, looseness, INSTRUMENTS)
  play(take)
  return take.finish()
}

function eachBar(
  chords: Harmony,
  looseness: number,
  play: (take: Take, at: number, root: number, voices: number[]) => void,
  once?: (take: Take) => void,
): Pattern {
  return clip(chords.length, looseness, (take) => {
    for (const [bar, [root, ...voices]] of chords.entries()) play(take, 4 * bar, root!, voices)
    once?.(take)
  })
}

function roll(take: Take, at: number, length: number, notes: number[], velocity: number, gap = 0.01): void {
  for (const [finger, pitch] of notes.entries())
    take.note(at + finger * gap, length - finger * gap, pitch, velocity + 2 * finger)
}

export function bassPulse(chords: Harmony): Pattern {
  return eachBar(
    chords,
    0,
    (take, at, root) => {
      for (let eighth = 0; eighth < 8; eighth++)
        take.note(at + eighth / 2, 0.34, eighth === 6 ? root + 12 : root, isAccent(eighth) ? 114 : 84)
    },
    (take) => take.layer('bass.cutoff', {}, path('0:400 5:620 8:380 13.5:900 16:400')),
  )
}

/** It leaves the beats to the kick. */
export function bassDrive(): Pattern {
  return eachBar(CHORUS, 0, (take, at, root) => {
    take.note(at, 0.3, root, 100)
    for (const count of [0, 1, 2, 3]) {
      take.note(at + count + 0.5, 0.22, root, 118)
      take.note(at + count + 0.75, 0.18, count % 2 ? root + 12 : root, 92)
    }
  })
}

export function bassHeld(chords: Harmony): Pattern {
  return eachBar(chords, 0, (take, at, root) => take.note(at, 3.85, root, 84))
}

/** In eighths, each of which rings to the end of its bar, or until its key is needed again. */
export function pianoFigure(figure: string, [first, last]: [number, number]): Pattern {
  const notes = pitches(figure)
  return clip(notes.length / 8, 0.02, (take) => {
    for (const [eighth, pitch] of notes.entries()) {
      const again = notes.indexOf(pitch, eighth + 1)
      const end = Math.min(again < 0 ? Infinity : again, eighth - (eighth % 8) + 8)
      const velocity = first + ((last - first) * eighth) / notes.length + (isAccent(eighth) ? 16 : 0)
      take.note(eighth / 2, (end - eighth) / 2 - 0.05, pitch, velocity)
    }
  })
}

export function pianoChords(): Pattern {
  return eachBar(CHORUS, 0.012, (take, at, root, voices) => {
    take.note(at, 3.8, root + 12, 66)
    const chord = [...voices, voices[0]! + 12]
    roll(take, at, 1.35, chord, 66)
    roll(take, at + 1.5, 1.35, chord, 58)
    roll(take, at + 3, 0.85, chord, 62)
  })
}

export function pianoTune(): Pattern {
  return eachBar(
    BREAK,
    0.03,
    (take, at, root, voices) =>
      roll(take, at, 3.9, [root + 12, ...voices.slice(1), voices[0]! + 12], 56, 0.5),
    (take) =>
      TUNE.forEach(({ at, length, pitch }) => take.note(at, length - 0.05, pitch, length > 1 ? 102 : 90)),
  )
}

export function pianoLastChord(): Pattern {
  return clip(2, 0, (take) => roll(take, 0, 7.5, pitches('F2 C3 A3 F4 G4 C5 F5 A5'), 66, 0.2))
}

/** Each kick pushes it down, so it stands still when the drums stop. */
export function pad(chords: Harmony): Pattern {
  const trigger = { slot: DRUM_SLOT, pitch: KIT.kick }
  return eachBar(
    chords,
    0,
    (take, at, _, voices) => roll(take, at, 3.8, voices, 88, 0),
    (take) => take.layer('pad.level', { trigger }, path('0:0 0.06:-11 0.85:0 1:0')),
  )
}

/** Its filter never sweeps quite the same way twice: each pass lies somewhere among three takes. */
export function arpeggio(chords: Harmony): Pattern {
  const sweeps = ['0:900 2:2400 8:900', '0:900 6:3200 8:900', '0:900 1.5:500 4.5:2000 8:900'].map(path)
  return eachBar(
    chords,
    0,
    (take, at, _, voices) => {
      for (let step = 0; step < 16; step++) {
        const voice = [0, 1, 2, 0, 1, 2, 1, 2][step % 8]!
        take.note(at + step / 4, 0.14, voices[voice]! + (step < 8 ? 12 : 0), step % 3 ? 76 : 112)
      }
    },
    (take) => take.layer('arp.cutoff', { length: 8, blend: 1, vary: 1 }, ...sweeps),
  )
}

export function strings(chords: Harmony): Pattern {
  return eachBar(chords, 0, (take, at, root, [low, middle, high]) =>
    roll(take, at, 3.95, [root + 12, middle!, high!, low! + 12], 80, 0),
  )
}

export function stringsDescant(): Pattern {
  return clip(8, 0, (take) => {
    for (const { at, length, pitch } of DESCANT) roll(take, at, length - 0.02, [pitch - 12, pitch], 104, 0)
  })
}

/** The wheel brings vibrato into the long notes, and the echo answers the end of each phrase. */
export function lead(): Pattern {
  return clip(8, 0.01, (take) => {
    for (const { at, length, pitch } of TUNE) take.note(at, length - 0.08, pitch, length > 1 ? 108 : 94)
    const wheel = path(
      '0:0 4.6:0 6.2:42 6.5:0 12.6:0 14.6:50 15.2:0 20.6:0 22.2:42 22.5:0 30.4:0 31.4:40 32:0',
    )
    take.turn({ kind: 'cc', midiChannel: 1, number: 1 }, wheel)
    take.turn('lead.delay', path('0:18 11.5:18 12.5:50 15.5:18 29.5:18 30.5:55 32:18'))
  })
}

export function bells(): Pattern {
  return clip(8, 0.015, (take) => TUNE.forEach(({ at, pitch }) => take.note(at, 0.4, pitch + 12, 92)))
}

/** Each drum's grid is repeated to fill the bars, and `more` plays what happens once. */
function drums(
  bars: number,
  grids: Partial<Record<keyof typeof KIT, string>>,
  more?: (take: Take) => void,
): Pattern {
  return clip(bars, 0, (take) => {
    for (const [drum, grid] of Object.entries(grids))
      beat(take, KIT[drum as keyof typeof KIT], ''.padEnd(16 * bars, grid.replaceAll(' ', '')))
    more?.(take)
  })
}

const rest = (bars: number): string => '.'.repeat(16 * bars)

export const DRUMS = {
  verse: () =>
    drums(4, {
      kick: '8.....7.....7... 8.....7...5.7...',
      rim: '....6.......6... ....6.......6..4',
      hat: '4.5.4.5.4.5.4.53',
      openHat: `${rest(3)} ..............5.`,
    }),
  climb: () =>
    drums(4, {
      kick: `${'8...'.repeat(14)} ........`,
      snare: '....4.......4... ..4...4...4...45 4.4.5.5.5.5.6.6. 5566667777888...',
      hat: `${'3.5.'.repeat(12)} ${rest(1)}`,
    }),
  chorus: () =>
    drums(
      8,
      {
        kick: '9...8...9...8...',
        clap: '....7.......7...',
        snare: `${'....6.......6...'.repeat(7)} ....6...6.67....`,
        hat: '53.353.353.353.4',
        openHat: '..5...5...5...5.',
        shaker: '3252',
        tom: `${rest(7)} ............87..`,
        lowTom: `${rest(7)} ..............88`,
      },
      (take) => beat(take, KIT.crash, '8'),
    ),
  heartbeat: () =>
    drums(8, {
      crash: `5${rest(8)}`,
      kick: `${rest(4)} ${'6.....4.........'.repeat(2)} 7...7...7...7... 8...8...8.......`,
      snare: `${rest(6)} ........3.3.4.4. 4455556666778.88`,
      shaker: `${rest(4)} ${'2.3.'.repeat(16)}`,
    }),
  fill: () =>
    drums(1, {
      kick: '9.....8.....8...',
      snare: '.67..67..6......',
      tom: '..........87....',
      lowTom: '.............888',
    }),
}

/** No notes: one movement of one knob. */
export function movement(channel: string, bars: number, waypoints: string): Pattern {
  return clip(bars, 0, (take) => take.turn(channel, path(waypoints)))
}
