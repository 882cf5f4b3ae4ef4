// What tells another synthesiser how one of Knobloop's instruments is set.
import { CC, RPN, STATUS, type MidiBytes } from '../../model/midi/message'
import { selectorsFor } from '../../model/midi/parameter-selection'
import { isKit, type InstrumentSettings } from '../../model/sound/instruments'
import { frequencyOfKey, pitchOfFrequency, type Tuning } from '../../model/sound/tuning'
import { clamp } from '../../util/numbers'

/** Electric piano, synth bass and warm pad. Anything else has the first program, or the standard kit. */
const NEAREST_PROGRAMS: Readonly<Record<string, number>> = { keys: 4, bass: 38, pad: 89 }
/** Real time, to every device: the MIDI Tuning Standard's single note change, in tuning program 0. */
const RETUNE_KEYS = [0x7f, 0x7f, 0x08, 0x02, 0]
const KEYS_PER_MESSAGE = 64
const STEPS_PER_SEMITONE = 2 ** 14
/** The one above it means "no change". */
const HIGHEST_STEP = 128 * STEPS_PER_SEMITONE - 2

export interface Program {
  readonly bank: number
  readonly program: number
}

export function playsGeneralMidi(instrument: InstrumentSettings): boolean {
  return instrument.type === 'soundFont' && !instrument.file && !instrument.hash
}

/** A SoundFont's own, or else the one that is most like it. A kit needs no bank, as it has channel 10. */
export function programFor(instrument: InstrumentSettings): Program {
  if (instrument.type !== 'soundFont') return { bank: 0, program: NEAREST_PROGRAMS[instrument.type] ?? 0 }
  return { bank: isKit(instrument) ? 0 : instrument.bank, program: instrument.program }
}

export function controlChange(midiChannel: number, number: number, value: number): MidiBytes {
  return [STATUS.cc | (midiChannel - 1), number, value]
}

export function programChange(midiChannel: number, { bank, program }: Program): MidiBytes[] {
  return [controlChange(midiChannel, CC.bank, bank), [STATUS.program | (midiChannel - 1), program]]
}

/** It leaves no parameter selected, so that a knob on CC 6 cannot change it. */
export function parameterChange(midiChannel: number, number: number, coarse: number, fine = 0): MidiBytes[] {
  const status = STATUS.cc | (midiChannel - 1)
  return [
    ...selectorsFor(status, { kind: 'rpn', number }),
    [status, CC.data, coarse],
    [status, CC.dataFine, fine],
    ...selectorsFor(status, null),
  ]
}

export function transposition(midiChannel: number, semitones: number): MidiBytes[] {
  const whole = Math.round(semitones)
  const fine = Math.round(8192 * (1 + semitones - whole))
  return [
    ...parameterChange(midiChannel, RPN.coarseTuning, 64 + whole),
    ...parameterChange(midiChannel, RPN.fineTuning, fine >> 7, fine & 0x7f),
  ]
}

/** For each key, the pitch that it sounds. */
export function pitchesOfKeys(tuning: Tuning | null): number[] {
  return Array.from({ length: 128 }, (_, key) => pitchOfFrequency(frequencyOfKey(tuning, key)))
}

export function tuningMessages(tuning: Tuning | null): MidiBytes[] {
  const keys = pitchesOfKeys(tuning).map((pitch, key) => {
    const steps = clamp(Math.round(pitch * STEPS_PER_SEMITONE), 0, HIGHEST_STEP)
    return [key, steps >> 14, (steps >> 7) & 0x7f, steps & 0x7f]
  })
  return [keys.slice(0, KEYS_PER_MESSAGE), keys.slice(KEYS_PER_MESSAGE)].map((half) => [
    STATUS.sysEx,
    ...RETUNE_KEYS,
    half.length,
    ...half.flat(),
    STATUS.endOfSysEx,
  ])
}
