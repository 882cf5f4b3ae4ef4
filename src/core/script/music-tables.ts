import { get as chordType } from '@tonaljs/chord-type'
import { interval } from '@tonaljs/pitch-interval'
import { get as scaleType } from '@tonaljs/scale-type'

/** A scale or a chord, as `musicutil` lists it. A scale's semitones end with the octave. */
export interface NoteSet {
  readonly name: string
  readonly alt_names: readonly string[]
  readonly intervals: readonly number[]
}

export interface MusicTables {
  readonly scales: readonly NoteSet[]
  readonly chords: readonly NoteSet[]
}

// Both lists have the names and the order of norns' manual, since a script may choose by number. After a colon stands
// Tonal's name, where that differs.
const SCALES = `Major, Natural Minor: minor, Harmonic Minor, Melodic Minor, Dorian, Phrygian, Lydian, Mixolydian, Locrian,
  Whole Tone, Major Pentatonic, Minor Pentatonic, Major Bebop: bebop major, Altered Scale: altered,
  Dorian Bebop: bebop minor, Mixolydian Bebop: bebop, Blues Scale: blues, Diminished Whole Half: diminished,
  Diminished Half Whole: half-whole diminished, Neapolitan Major, Hungarian Major, Harmonic Major, Hungarian Minor,
  Lydian Minor, Neapolitan Minor, Major Locrian: locrian major, Leading Whole Tone,
  Six Tone Symmetrical: six tone symmetric, Balinese: pelog, Persian, East Indian Purvi: double harmonic lydian, Oriental,
  Double Harmonic: double harmonic major, Enigmatic, Overtone, Eight Tone Spanish: altered + locrian, Prometheus,
  Gagaku Rittsu Sen Pou: piongio, In Sen Pou: in-sen, Okinawa: ionian pentatonic, Chromatic`
// With a plus, the notes of both: Tonal leaves out of the tall chords the notes that a pianist would.
const CHORDS = `Major, Major 6: 6, Major 7: maj7, Major 69: 69, Major 9: maj9, Major 11: maj11, Major 13: maj11 + maj13,
  Dominant 7: 7, Ninth: 9, Eleventh: 9 + 11, Thirteenth: 11 + 13, Augmented, Augmented 7: 7#5, Sus4, Seventh sus4: 7sus4,
  Minor Major 7: mMaj7, Minor, Minor 6: m6, Minor 7: m7, Minor 69: m69, Minor 9: m9, Minor 11: m11, Minor 13: m11 + m13,
  Diminished, Diminished 7: dim7, Half Diminished 7: m7b5`

type Lookup = (name: string) => { name: string; aliases: string[]; intervals: string[] }

function tableOf(list: string, lookUp: Lookup, top: readonly number[]): NoteSet[] {
  return list.split(/,\s+/).map((entry) => {
    const [name = '', sources = name.toLowerCase()] = entry.split(': ')
    const types = sources.split(' + ').map(lookUp)
    const semitones = types.flatMap(({ intervals }) => intervals.map((each) => interval(each).semitones))
    const others = types.length === 1 ? [types[0]!.name, ...types[0]!.aliases] : []
    return {
      name,
      alt_names: others.filter((other) => other && other !== name.toLowerCase()),
      intervals: [...new Set([...semitones, ...top])].sort((a, b) => a - b),
    }
  })
}

export const MUSIC_TABLES: MusicTables = {
  scales: tableOf(SCALES, scaleType, [12]),
  chords: tableOf(CHORDS, chordType, []),
}
