import type { MusicTables, NoteSet } from '../../music-tables'
import type { Kernel } from '../protocol'

/** norns' `musicutil`. Runs inside the sandbox. */
export function installMusicUtil({ host, libraries, expectNumber }: Kernel, tables: MusicTables): void {
  const { Math, Array, Object, String } = globalThis
  const NOTE_NAMES = ['C', 'C#', 'D', 'D#', 'E', 'F', 'F#', 'G', 'G#', 'A', 'A#', 'B']
  const NUMERALS = ['i', 'ii', 'iii', 'iv', 'v', 'vi', 'vii']
  const ROMAN = /^(vii|vi|v|iv|iii|ii|i)([+*°ºø]?)(M?)(69|6|7|9|11|13)?([a-g]?)$/i
  const TOP_NOTE = 127
  const pitchClass = (note: number): number => ((Math.round(note) % 12) + 12) % 12
  const refuse = (fn: string, name: string, wanted: string, value: unknown): never =>
    host('refuse', `musicutil.${fn}`, name, wanted, value) as never
  const number = (fn: string, name: string, value: unknown): number =>
    expectNumber(`musicutil.${fn}`, name, value)
  const array = (fn: string, name: string, value: unknown): number[] =>
    Array.isArray(value) ? value : refuse(fn, name, 'an array', value)

  /** By name in any case, or by its place in the list, counted from 1 as an option is. */
  function intervalsOf(fn: string, kind: 'scale' | 'chord', type: unknown): readonly number[] {
    const list = kind === 'scale' ? tables.scales : tables.chords
    const name = String(type).toLowerCase()
    const found: NoteSet | undefined =
      typeof type === 'number'
        ? list[type - 1]
        : (list.find((each) => each.name.toLowerCase() === name) ??
          list.find(({ alt_names }) => alt_names.includes(type as string)) ??
          list.find(({ alt_names }) => alt_names.includes(name)))
    const wanted = `a name in musicutil.${kind.toUpperCase()}S, or a number from 1 to ${list.length}`
    return (found ?? refuse(fn, `${kind}_type`, wanted, type)).intervals
  }

  /** The notes of a scale, by step from its root, through the octaves. */
  function scaleFrom(fn: string, root: unknown, type: unknown): { size: number; at(step: number): number } {
    const [first, intervals] = [number(fn, 'root_num', root), intervalsOf(fn, 'scale', type)]
    const size = intervals.length - 1
    return { size, at: (step) => first + 12 * Math.floor(step / size) + intervals[step % size]! }
  }

  function notesUpTo(count: number, at: (step: number) => number): number[] {
    const notes: number[] = []
    while (notes.length < count && at(notes.length) <= TOP_NOTE) notes.push(at(notes.length))
    return notes
  }

  function invert(chord: number[], inversion: number): number[] {
    const raised = Math.max(0, Math.min(inversion, chord.length - 1))
    const notes = chord.map((note, index) => (index < raised ? note + 12 : note)).sort((a, b) => a - b)
    return notes.filter((note) => note <= TOP_NOTE)
  }

  /** Capitals are major. A mark changes the fifth, M the seventh, a number stacks thirds, and b, c… invert. */
  function romanChord(root: unknown, type: unknown, roman: unknown): number[] {
    const fn = 'generate_chord_roman'
    const [, numeral = '', mark = '', major = '', size = '', letter = ''] =
      ROMAN.exec(String(roman)) ?? refuse(fn, 'roman_chord_type', "such as 'IV', 'ii7' or 'vii*'", roman)
    const base = scaleFrom(fn, root, type).at(NUMERALS.indexOf(numeral.toLowerCase()))
    const isDiminished = /[*°º]/.test(mark)
    const isFlat = isDiminished || mark === 'ø'
    const third = isFlat || (/[iv]/.test(numeral) && !mark) ? 3 : 4
    const upper = [major === 'M' ? 11 : isDiminished ? 9 : 10, 14, 17, 21]
    const added = size === '6' ? [9] : size === '69' ? [9, 14] : upper.slice(0, size ? (+size - 5) / 2 : 0)
    const chord = [0, third, mark === '+' ? 8 : isFlat ? 6 : 7, ...added].map((each) => base + each)
    return invert(chord, 'abcdefg'.indexOf(letter.toLowerCase()))
  }

  const musicutil: Record<string, unknown> = {
    NOTE_NAMES,
    SCALES: tables.scales,
    CHORDS: tables.chords,
    generate_scale(root: unknown, type: unknown = 1, octaves: unknown = 1) {
      const { size, at } = scaleFrom('generate_scale', root, type)
      return notesUpTo(size * number('generate_scale', 'octaves', octaves) + 1, at)
    },
    generate_scale_of_length(root: unknown, type: unknown = 1, length: unknown = 8) {
      const fn = 'generate_scale_of_length'
      return notesUpTo(number(fn, 'length', length), scaleFrom(fn, root, type).at)
    },
    generate_chord(root: unknown, type: unknown = 1, inversion: unknown = 0) {
      const fn = 'generate_chord'
      const chord = intervalsOf(fn, 'chord', type).map((each) => number(fn, 'root_num', root) + each)
      return invert(chord, number(fn, 'inversion', inversion))
    },
    generate_chord_roman: romanChord,
    generate_chord_scale_degree(root: unknown, type: unknown, degree: unknown, seventh: unknown) {
      const fn = 'generate_chord_scale_degree'
      const { at } = scaleFrom(fn, root, type)
      const step = Math.round(number(fn, 'degree', degree)) - 1
      if (step < 0) refuse(fn, 'degree', '1 or more', degree)
      return notesUpTo(seventh ? 4 : 3, (third) => at(step + 2 * third))
    },
    chord_types_for_note(note: unknown, root: unknown, type: unknown) {
      const fn = 'chord_types_for_note'
      const above = number(fn, 'note_num', note) - number(fn, 'key_root', root)
      const key = intervalsOf(fn, 'scale', type)
      return tables.chords
        .filter(({ intervals }) => intervals.every((each) => key.includes(pitchClass(above + each))))
        .map(({ name }) => name)
    },
  }

  /** Each converts one number, and under its second name an array of them. */
  const conversions: Record<string, (value: number, option: unknown) => unknown> = {
    'note_num_to_name note_nums_to_names': (note, withOctave) =>
      NOTE_NAMES[pitchClass(note)]! + (withOctave ? Math.floor(Math.round(note) / 12) - 2 : ''),
    'note_num_to_freq note_nums_to_freqs': (note) => 440 * 2 ** ((note - 69) / 12),
    'freq_to_note_num freqs_to_note_nums': (hertz) =>
      hertz > 0 ? Math.max(0, Math.min(TOP_NOTE, Math.round(69 + 12 * Math.log2(hertz / 440)))) : 0,
    'interval_to_ratio intervals_to_ratios': (semitones) => 2 ** (semitones / 12),
    'ratio_to_interval ratios_to_intervals': (ratio) => 12 * Math.log2(ratio),
    'snap_note_to_array snap_notes_to_array': (note, notes) => {
      const choices = array('snap_note_to_array', 'snap_array', notes)
      const nearer = (a: number, b: number): number => (Math.abs(b - note) < Math.abs(a - note) ? b : a)
      return choices.reduce(nearer, choices[0] ?? note)
    },
  }
  for (const [names, convert] of Object.entries(conversions)) {
    const [one = '', many = ''] = names.split(' ')
    musicutil[one] = (value: unknown, option: unknown) => convert(number(one, 'its argument', value), option)
    musicutil[many] = (values: unknown, option: unknown) =>
      array(many, 'its argument', values).map((value) => convert(number(many, 'each entry', value), option))
  }
  libraries.musicutil = musicutil
}
