import type { Range } from '../../util/range'

export interface ParameterSpec extends Range {
  readonly label: string
  /** One sentence, for tooltips and the manual. */
  readonly help: string
  readonly unit: 'Hz' | 'dB' | '%' | 'ms' | 'cents' | 'semitones' | 'beats' | ''
  readonly initial: number
  /** Names for the values 0, 1, … of a switch. */
  readonly choices?: readonly string[]
}

/** A level this low is off. */
export const SILENT_DB = -60

type Bounds = readonly [min: number, max: number]

type Describe = (label: string, initial: number, span: Bounds, help: string) => ParameterSpec

function linear(unit: ParameterSpec['unit']): Describe {
  return (label, initial, [min, max], help) => ({ label, help, unit, min, max, initial })
}

function logarithmic(unit: ParameterSpec['unit']): Describe {
  return (...spec) => ({ ...linear(unit)(...spec), logarithmic: true })
}

const hertz = logarithmic('Hz')
const time = logarithmic('ms')
const semitones = linear('semitones')

function percent(label: string, initial: number, help: string, span: Bounds = [0, 100]): ParameterSpec {
  return linear('%')(label, initial, span, help)
}

function level(label: string, initial: number, help: string): ParameterSpec {
  return linear('dB')(label, initial, [SILENT_DB, 6], help)
}

export const MIXER_WORDS = ['level', 'pan', 'dry', 'delay', 'reverb'] as const
export type MixerWord = (typeof MIXER_WORDS)[number]

function mixer(reverb: number): Record<MixerWord, ParameterSpec> {
  return {
    level: level('Level', 0, 'The strip’s level, sends included'),
    pan: percent('Pan', 0, 'From left to right', [-100, 100]),
    dry: percent('Dry', 100, 'How much goes straight to the output'),
    delay: percent('Delay send', 0, 'How much goes to the delay'),
    reverb: percent('Reverb send', reverb, 'How much goes to the reverb'),
  }
}

const RELEASE_HELP = 'How long a note takes to die away once it is let go'

export const PARAMETER_TABLE = {
  keys: {
    brightness: percent('Brightness', 50, 'The depth of the frequency modulation; harder notes get more'),
    tine: percent('Tine', 45, 'The bell-like ping at the start of a note'),
    bark: percent('Bark', 20, 'A reedy edge in the middle harmonics'),
    decay: time('Decay', 4000, [100, 20000], 'How long a held middle C takes to fall to the sustain level'),
    sustain: percent('Sustain', 12, 'The level at which a held note stays'),
    release: time('Release', 220, [10, 5000], RELEASE_HELP),
    tremolo: percent('Tremolo', 20, 'How far the sound swings between left and right'),
    rate: hertz('Tremolo rate', 4.5, [0.2, 12], 'The speed of the tremolo'),
    ...mixer(20),
  },
  bass: {
    cutoff: hertz('Cutoff', 800, [20, 18000], 'Where the ladder filter begins to cut'),
    resonance: percent('Resonance', 35, 'The peak at the cutoff'),
    envelope: semitones('Envelope', 18, [0, 60], 'How far each note opens the filter, at full velocity'),
    decay: time('Decay', 240, [10, 4000], 'How long the filter takes to close again'),
    drive: percent('Drive', 10, 'Saturation of the filter’s output'),
    shape: percent('Shape', 0, 'From saw to pulse'),
    width: percent('Pulse width', 50, 'The pulse is a square at 50 %', [5, 95]),
    sub: percent('Sub', 0, 'A round tone an octave below'),
    attack: time('Attack', 2, [1, 2000], 'How long a note takes to reach its level'),
    release: time('Release', 80, [10, 5000], RELEASE_HELP),
    glide: linear('ms')('Glide', 0, [0, 1000], 'How long the pitch takes to slide from the last note'),
    mode: {
      ...linear('')('Mode', 0, [0, 1], 'Mono plays the last key held, legato'),
      stepped: true,
      choices: ['Poly', 'Mono'],
    },
    ...mixer(0),
  },
  pad: {
    cutoff: hertz('Cutoff', 1800, [40, 18000], 'Where the filter begins to cut'),
    resonance: percent('Resonance', 15, 'The peak at the cutoff'),
    detune: linear('cents')('Detune', 12, [0, 50], 'How far the outer saws lie from the note'),
    width: percent('Width', 80, 'From mono to full stereo'),
    motion: percent('Motion', 25, 'A slow drift of each note’s cutoff'),
    attack: time('Attack', 350, [2, 8000], 'How long a note takes to swell'),
    release: time('Release', 1500, [10, 12000], RELEASE_HELP),
    ...mixer(35),
  },
  drums: {
    tune: semitones('Tune', 0, [-12, 12], 'The pitch of the whole kit'),
    decay: { ...percent('Decay', 100, 'The length of every drum', [25, 400]), logarithmic: true },
    punch: percent('Punch', 50, 'The drop in pitch at the start of kicks, snares and toms'),
    cutoff: hertz('Cutoff', 18000, [100, 18000], 'Where the kit’s filter begins to cut'),
    drive: percent('Drive', 15, 'Saturation of each drum'),
    kick: level('Kick', 0, 'The level of the kicks'),
    snare: level('Snare', 0, 'The level of the snares, the rim and the clap'),
    cymbals: level('Cymbals', 0, 'The level of the hi-hats and cymbals'),
    ...mixer(8),
  },
  delay: {
    time: logarithmic('beats')('Time', 0.75, [0.125, 4], 'The gap between echoes, on the nearest division'),
    feedback: percent('Feedback', 40, 'How much of each echo comes round again', [0, 95]),
    tone: hertz('Tone', 4500, [300, 18000], 'Each echo loses what lies above this'),
    spread: percent('Spread', 70, 'How far the echoes bounce between left and right'),
    level: level('Level', 0, 'The level of the echoes'),
  },
  reverb: {
    decay: time('Decay', 2400, [200, 20000], 'How long the tail takes to fall by 60 dB'),
    tone: hertz('Tone', 6000, [500, 18000], 'Above this, the tail dies sooner'),
    width: percent('Width', 100, 'From mono to full stereo'),
    level: level('Level', 0, 'The level of the reverb'),
  },
  master: {
    level: level('Volume', -6, 'The level of everything, before the limiter'),
    click: level('Click', -6, 'The level of the metronome'),
  },
  input: {
    cutoff: hertz('Cutoff', 20000, [20, 20000], 'Where the filter begins to cut'),
    resonance: percent('Resonance', 0, 'The peak at the cutoff'),
    drive: percent('Drive', 0, 'Saturation, ahead of the filter'),
    ...mixer(0),
  },
} satisfies Record<string, Record<string, ParameterSpec>>

export type ParameterGroup = keyof typeof PARAMETER_TABLE

interface NoteValue {
  readonly label: string
  readonly beats: number
}

const DIVISIONS: readonly NoteValue[] = '1/8 1/6 1/4 1/3 3/8 1/2 2/3 3/4 1 5/4 4/3 3/2 2 3 4'
  .split(' ')
  .map((label) => {
    const [numerator, denominator = 1] = label.split('/')
    return { label, beats: Number(numerator) / Number(denominator) }
  })

/** The delay stays in time wherever its knob is left. */
export function nearestDivision(beats: number): NoteValue {
  let index = 0
  while (
    index + 1 < DIVISIONS.length &&
    beats * beats > DIVISIONS[index]!.beats * DIVISIONS[index + 1]!.beats
  )
    index++
  return DIVISIONS[index]!
}
