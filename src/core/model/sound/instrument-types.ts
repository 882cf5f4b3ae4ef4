import {
  choice,
  hertz,
  level,
  linear,
  mixer,
  percent,
  semitones,
  time,
  type ParameterSpec,
} from './parameter-spec'

interface TypeRow<Word extends string> {
  readonly label: string
  readonly help: string
  readonly parameters: Readonly<Record<Word, ParameterSpec>>
  /** What the first seven knobs turn. Like settings keep the same place. */
  readonly knobs: readonly NoInfer<Word>[]
  /** Each lists what differs from the initial values, so the first is empty. */
  readonly presets: Readonly<Record<string, { readonly [Each in NoInfer<Word>]?: number }>>
}

function row<Word extends string>(type: TypeRow<Word>): TypeRow<Word> {
  return type
}

const RELEASE_HELP = 'How long a note takes to die away once it is let go'

/** At first they leave the sound as it was sampled. */
const SAMPLE_PLAYER = {
  cutoff: hertz('Cutoff', 20000, [20, 20000], 'Where the filter begins to cut'),
  resonance: percent('Resonance', 0, 'The peak at the cutoff'),
  attack: time('Attack', 1, [1, 4000], 'How long a note takes to swell, on top of the sound’s own attack'),
  release: {
    ...percent('Release', 100, `${RELEASE_HELP}, as a share of the sound’s own time`, [5, 2000]),
    logarithmic: true,
  },
  tune: semitones('Tune', 0, [-24, 24], 'The pitch of every note'),
}

/** A new type is a row here, and its voice in src/core/sound/designs.ts. */
export const INSTRUMENT_TYPES = {
  keys: row({
    label: 'Keys',
    help: 'An FM electric piano',
    parameters: {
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
    knobs: ['brightness', 'tine', 'delay', 'reverb', 'bark', 'decay', 'tremolo'],
    presets: {
      'Stage piano': {},
      Suitcase: { brightness: 38, tine: 40, bark: 12, decay: 5500, release: 320, tremolo: 45, rate: 3.7 },
      Ballad: { brightness: 22, tine: 75, bark: 0, decay: 7000, release: 600, tremolo: 10 },
      Reed: { brightness: 55, tine: 10, bark: 70, decay: 2600, release: 120, tremolo: 35, rate: 5.6 },
      Bells: { brightness: 12, tine: 100, bark: 45, decay: 3000, sustain: 0, release: 3000, tremolo: 0 },
      Pluck: { brightness: 80, tine: 30, bark: 40, decay: 450, sustain: 0, release: 250, tremolo: 0 },
      Organ: {
        brightness: 35,
        tine: 25,
        bark: 55,
        decay: 300,
        sustain: 75,
        release: 40,
        tremolo: 30,
        rate: 6.5,
      },
    },
  }),
  bass: row({
    label: 'Bass',
    help: 'Saw, pulse and sub into a ladder filter',
    parameters: {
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
      mode: choice('Mode', ['Poly', 'Mono'], 'Mono plays the last key held, legato'),
      ...mixer(0),
    },
    knobs: ['cutoff', 'resonance', 'delay', 'reverb', 'drive', 'decay', 'envelope'],
    presets: {
      Saw: {},
      'Night bass': { cutoff: 520, resonance: 45, envelope: 22, drive: 22, shape: 20, sub: 15, release: 70 },
      Acid: {
        cutoff: 420,
        resonance: 86,
        envelope: 34,
        decay: 300,
        drive: 50,
        release: 40,
        glide: 60,
        mode: 1,
      },
      Deep: { cutoff: 220, resonance: 10, envelope: 10, drive: 20, shape: 100, sub: 70, release: 160 },
      Rubber: { cutoff: 180, resonance: 55, envelope: 42, decay: 130, shape: 100, width: 32, sub: 30 },
      Growl: { cutoff: 900, resonance: 62, envelope: 8, drive: 85, shape: 55, width: 18, sub: 55 },
      Lead: {
        cutoff: 3200,
        resonance: 28,
        envelope: 10,
        decay: 900,
        attack: 8,
        release: 260,
        glide: 90,
        mode: 1,
      },
    },
  }),
  pad: row({
    label: 'Pad',
    help: 'Five detuned saws in stereo',
    parameters: {
      cutoff: hertz('Cutoff', 1800, [40, 18000], 'Where the filter begins to cut'),
      resonance: percent('Resonance', 15, 'The peak at the cutoff'),
      detune: linear('cents')('Detune', 12, [0, 50], 'How far the outer saws lie from the note'),
      width: percent('Width', 80, 'From mono to full stereo'),
      motion: percent('Motion', 25, 'A slow drift of each note’s cutoff'),
      attack: time('Attack', 350, [2, 8000], 'How long a note takes to swell'),
      release: time('Release', 1500, [10, 12000], RELEASE_HELP),
      ...mixer(35),
    },
    knobs: ['cutoff', 'resonance', 'delay', 'reverb', 'detune', 'attack', 'motion'],
    presets: {
      Warm: {},
      Tunnel: { cutoff: 1100, resonance: 28, detune: 16, width: 100, motion: 35, attack: 600, release: 1800 },
      Strings: { cutoff: 5200, resonance: 0, detune: 14, motion: 8, attack: 220, release: 800 },
      Glass: { cutoff: 3000, resonance: 72, detune: 5, motion: 70, attack: 900, release: 4500 },
      Fog: { cutoff: 420, detune: 22, width: 100, motion: 55, attack: 2800, release: 7000 },
      Stab: { cutoff: 9000, resonance: 10, detune: 30, width: 100, motion: 0, attack: 3, release: 240 },
    },
  }),
  drums: row({
    label: 'Drums',
    help: 'A kit on the General MIDI notes',
    parameters: {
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
    knobs: ['cutoff', 'tune', 'delay', 'reverb', 'drive', 'decay', 'punch'],
    presets: {
      Machine: {},
      Tight: { tune: 1.5, decay: 55, punch: 70, drive: 22 },
      Boom: { tune: -2, decay: 220, punch: 30, drive: 25, cymbals: -4 },
      Dusty: { tune: -1, decay: 80, cutoff: 4200, drive: 45 },
      Crushed: { decay: 130, punch: 85, drive: 85, kick: -2, snare: -3, cymbals: -9 },
    },
  }),
  soundFont: row({
    label: 'SoundFont',
    help: 'A program of a SoundFont bank',
    parameters: { ...SAMPLE_PLAYER, ...mixer(15) },
    knobs: ['cutoff', 'resonance', 'delay', 'reverb', 'tune', 'attack', 'release'],
    presets: {},
  }),
  sampler: row({
    label: 'Sampler',
    help: 'Audio files, played from the keys',
    parameters: {
      ...SAMPLE_PLAYER,
      start: percent('Start', 0, 'How far into the sample a note begins'),
      ...mixer(0),
    },
    knobs: ['cutoff', 'resonance', 'delay', 'reverb', 'tune', 'start', 'release'],
    presets: {},
  }),
}

export type InstrumentType = keyof typeof INSTRUMENT_TYPES
