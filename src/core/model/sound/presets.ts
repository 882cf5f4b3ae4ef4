import { MIXER_WORDS, type PARAMETER_TABLE, type ParameterGroup } from './parameter-table'
import { parametersOf, type Parameter } from './parameters'

type Patch<Group extends ParameterGroup> = {
  readonly [Word in keyof (typeof PARAMETER_TABLE)[Group]]?: number
}

/** Each lists what differs from the initial values, so the first of a group is empty. */
const PRESETS: { readonly [Group in ParameterGroup]: Readonly<Record<string, Patch<Group>>> } = {
  keys: {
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
  bass: {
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
  pad: {
    Warm: {},
    Tunnel: { cutoff: 1100, resonance: 28, detune: 16, width: 100, motion: 35, attack: 600, release: 1800 },
    Strings: { cutoff: 5200, resonance: 0, detune: 14, motion: 8, attack: 220, release: 800 },
    Glass: { cutoff: 3000, resonance: 72, detune: 5, motion: 70, attack: 900, release: 4500 },
    Fog: { cutoff: 420, detune: 22, width: 100, motion: 55, attack: 2800, release: 7000 },
    Stab: { cutoff: 9000, resonance: 10, detune: 30, width: 100, motion: 0, attack: 3, release: 240 },
  },
  drums: {
    Machine: {},
    Tight: { tune: 1.5, decay: 55, punch: 70, drive: 22 },
    Boom: { tune: -2, decay: 220, punch: 30, drive: 25, cymbals: -4 },
    Dusty: { tune: -1, decay: 80, cutoff: 4200, drive: 45 },
    Crushed: { decay: 130, punch: 85, drive: 85, kick: -2, snare: -3, cymbals: -9 },
  },
  delay: {
    Dotted: {},
    Slap: { time: 0.25, feedback: 8, tone: 3200, spread: 0 },
    'Ping-pong': { time: 0.5, feedback: 55, tone: 9000, spread: 100 },
    Dub: { time: 1.5, feedback: 80, tone: 1600, spread: 50 },
  },
  reverb: {
    Hall: {},
    Room: { decay: 600, tone: 4500, width: 70 },
    Plate: { decay: 1700, tone: 13000 },
    Cavern: { decay: 11000, tone: 3500 },
  },
  master: {},
  input: {},
}

export interface Preset {
  readonly name: string
  /** By channel, for `channels.set`. */
  readonly values: Readonly<Record<string, number>>
}

export function isMixerParameter({ word }: Parameter): boolean {
  return MIXER_WORDS.some((mixerWord) => mixerWord === word)
}

/** A preset sets every parameter of its group but those of the mixer, so it never upsets the balance. */
export function presetsOf(group: ParameterGroup): Preset[] {
  const parameters = parametersOf(group).filter((parameter) => !isMixerParameter(parameter))
  return Object.entries<Readonly<Record<string, number>>>(PRESETS[group]).map(([name, patch]) => ({
    name,
    values: Object.fromEntries(
      parameters.map((parameter) => [parameter.name, patch[parameter.word] ?? parameter.initial]),
    ),
  }))
}
