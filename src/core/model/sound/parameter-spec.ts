import type { Range } from '../../util/range'

export interface ParameterSpec extends Range {
  readonly label: string
  /** One sentence, for tooltips and the manual. */
  readonly help: string
  readonly unit: 'Hz' | 'dB' | '%' | 'ms' | 'cents' | 'semitones' | 'beats' | ''
  readonly initial: number
  /** Names for the values of a switch, from `min` on. */
  readonly choices?: readonly string[]
}

/** A level this low is off. */
export const SILENT_DB = -60

type Bounds = readonly [min: number, max: number]

type Describe = (label: string, initial: number, span: Bounds, help: string) => ParameterSpec

export function linear(unit: ParameterSpec['unit']): Describe {
  return (label, initial, [min, max], help) => ({ label, help, unit, min, max, initial })
}

export function logarithmic(unit: ParameterSpec['unit']): Describe {
  return (...spec) => ({ ...linear(unit)(...spec), logarithmic: true })
}

export const hertz = logarithmic('Hz')
export const time = logarithmic('ms')
export const semitones = linear('semitones')

export function percent(
  label: string,
  initial: number,
  help: string,
  span: Bounds = [0, 100],
): ParameterSpec {
  return linear('%')(label, initial, span, help)
}

export function level(label: string, initial: number, help: string): ParameterSpec {
  return linear('dB')(label, initial, [SILENT_DB, 6], help)
}

export function choice(label: string, choices: readonly string[], help: string): ParameterSpec {
  return { ...linear('')(label, 0, [0, choices.length - 1], help), stepped: true, choices }
}

export const MIXER_WORDS = ['level', 'pan', 'dry', 'delay', 'reverb', 'stripMute', 'stripSolo'] as const
export type MixerWord = (typeof MIXER_WORDS)[number]

export function isMixerWord(word: string): word is MixerWord {
  return MIXER_WORDS.some((known) => known === word)
}

export function mixer(reverb: number): Record<MixerWord, ParameterSpec> {
  return {
    level: level('Level', 0, 'The strip’s level, sends included'),
    pan: percent('Pan', 0, 'From left to right', [-100, 100]),
    dry: percent('Dry', 100, 'How much goes straight to the output'),
    delay: percent('Delay send', 0, 'How much goes to the delay'),
    reverb: percent('Reverb send', reverb, 'How much goes to the reverb'),
    // Scripts had channels of their own, such as `bass.mute`, before the mixer had these.
    stripMute: choice('Mute', ['Off', 'On'], 'Silences the strip, sends included'),
    stripSolo: choice('Solo', ['Off', 'On'], 'While any strip is solo, only those are heard'),
  }
}
