/** One whole MIDI message. */
export type MidiBytes = readonly number[]

/** Status bytes. Those of channel messages are for channel 1. */
export const STATUS = {
  noteOff: 0x80,
  noteOn: 0x90,
  polyPressure: 0xa0,
  cc: 0xb0,
  program: 0xc0,
  pressure: 0xd0,
  bend: 0xe0,
  sysEx: 0xf0,
  timeCode: 0xf1,
  songPosition: 0xf2,
  songSelect: 0xf3,
  tuneRequest: 0xf6,
  endOfSysEx: 0xf7,
  tick: 0xf8,
  start: 0xfa,
  continue: 0xfb,
  stop: 0xfc,
  activeSensing: 0xfe,
  reset: 0xff,
} as const

export const CC = {
  bank: 0,
  modulation: 1,
  breath: 2,
  foot: 4,
  data: 6,
  volume: 7,
  pan: 10,
  expression: 11,
  bankFine: 32,
  dataFine: 38,
  sustain: 64,
  sostenuto: 66,
  soft: 67,
  resonance: 71,
  brightness: 74,
  increment: 96,
  decrement: 97,
  nrpnLow: 98,
  nrpnHigh: 99,
  rpnLow: 100,
  rpnHigh: 101,
  allSoundOff: 120,
  resetControllers: 121,
  localControl: 122,
  allNotesOff: 123,
} as const

/** Registered parameters. */
export const RPN = {
  bendRange: 0,
  fineTuning: 1,
  coarseTuning: 2,
  tuningProgram: 3,
  mpeConfiguration: 6,
} as const

/** CC 0 to 31 have their low byte this much higher. */
export const LOW_BYTE_OFFSET = 32
/** A controller sends the two bytes of a 14-bit value no further apart than this. */
export const PAIR_SECONDS = 0.01
export const TICKS_PER_BEAT = 24
/** A song position counts sixteenth notes. */
export const SONG_POSITIONS_PER_BEAT = 4

/** By the low four bits of a system status byte; 0 where MIDI defines nothing. */
const SYSTEM_LENGTHS = [0, 2, 3, 2, 0, 0, 1, 0, 1, 0, 1, 1, 1, 0, 1, 1]

/** The status byte, without the channel if it has one. */
export function statusOf(bytes: MidiBytes): number {
  const status = bytes[0]!
  return status < STATUS.sysEx ? status & 0xf0 : status
}

export function channelOf(bytes: MidiBytes): number {
  return (bytes[0]! & 0x0f) + 1
}

export function isChannelMessage(bytes: MidiBytes): boolean {
  return bytes[0]! < STATUS.sysEx
}

/** The value of a bend or a song position. */
export function fourteenBits(bytes: MidiBytes): number {
  return bytes[1]! | (bytes[2]! << 7)
}

/** The CC of the high byte, for either byte of a possible pair. Any other CC is its own. */
export function highByteCc(ccNumber: number): number {
  return ccNumber < 2 * LOW_BYTE_OFFSET ? ccNumber % LOW_BYTE_OFFSET : ccNumber
}

export function isBankSelect(ccNumber: number): boolean {
  return highByteCc(ccNumber) === CC.bank
}

export function isSelector(ccNumber: number): boolean {
  return ccNumber >= CC.nrpnLow && ccNumber <= CC.rpnHigh
}

/** Selectors and mode messages. Some controllers use their numbers for ordinary knobs and buttons. */
export function isReservedCc(ccNumber: number): boolean {
  return isSelector(ccNumber) || ccNumber >= CC.allSoundOff
}

/** Whether a CC sets or steps the selected parameter. */
export function isDataEntry(ccNumber: number): boolean {
  return ccNumber === CC.data || ccNumber === CC.dataFine || isStep(ccNumber)
}

export function isStep(ccNumber: number): boolean {
  return ccNumber === CC.increment || ccNumber === CC.decrement
}

/** A note-on or a note-off. */
export function isKey(bytes: MidiBytes): boolean {
  return statusOf(bytes) <= STATUS.noteOn
}

export function isNoteOn(bytes: MidiBytes): boolean {
  return statusOf(bytes) === STATUS.noteOn && bytes[2]! > 0
}

/** A note-on of velocity 0 is one too. */
export function isNoteOff(bytes: MidiBytes): boolean {
  return statusOf(bytes) <= STATUS.noteOn && !isNoteOn(bytes)
}

/** The note-off, with velocity 0, for the key of a note-on or a note-off. */
export function noteOffFor(note: MidiBytes): MidiBytes {
  return [STATUS.noteOff | (note[0]! & 0x0f), note[1]!, 0]
}

/** All sound off, reset all controllers, all notes off and the mode changes. */
export function isModeMessage(bytes: MidiBytes): boolean {
  return statusOf(bytes) === STATUS.cc && bytes[1]! >= CC.allSoundOff
}

/** The command of a MIDI Machine Control message that has no data, for any device: `F0 7F id 06 command F7`. */
export function machineCommandOf(bytes: MidiBytes): number | undefined {
  const isOne = bytes.length === 6 && bytes[0] === STATUS.sysEx && bytes[1] === 0x7f && bytes[3] === 0x06
  return isOne ? bytes[4] : undefined
}

/** Whether the bytes are exactly one well-formed message. */
export function isValidMessage(bytes: MidiBytes): boolean {
  const status = bytes[0]
  if (status === undefined || (status & 0xff) !== status || status < STATUS.noteOff) return false
  const isSysEx = status === STATUS.sysEx
  if (isSysEx ? bytes.at(-1) !== STATUS.endOfSysEx : bytes.length !== sizeOfMessage(status)) return false
  for (let index = bytes.length - (isSysEx ? 2 : 1); index > 0; index--) {
    if ((bytes[index]! & 0x7f) !== bytes[index]) return false
  }
  return true
}

/** In bytes, with the status; 0 for SysEx and for a status that MIDI does not define. */
export function sizeOfMessage(status: number): number {
  if (status >= STATUS.sysEx) return SYSTEM_LENGTHS[status & 0x0f]!
  return status >= STATUS.program && status < STATUS.bend ? 2 : 3
}
