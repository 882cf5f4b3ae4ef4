import { bigEndian } from './track-writer'

// Sequencer-specific events, which only Knobloop reads. Each holds a number about the messages that follow it.

/** The manufacturer number for non-commercial use, and two letters. */
const PREFIXES = {
  /** How many ticks ahead of a loop's first beat the next note was played. It is at tick 0, where any program plays it. */
  earliness: [0x7d, 0x4b, 0x4c],
  /** How many messages only stand for an instrument's settings in other programs, and are no part of the loop. */
  standIns: [0x7d, 0x4b, 0x53],
}
const NUMBER_BYTES = 3

type MarkKind = keyof typeof PREFIXES

export function encodeMark(mark: MarkKind, number: number): number[] {
  return [...PREFIXES[mark], ...bigEndian(number, NUMBER_BYTES)]
}

/** 0 for any other event. */
export function decodeMark(mark: MarkKind, data: Uint8Array): number {
  const prefix = PREFIXES[mark]
  if (data.length !== prefix.length + NUMBER_BYTES || prefix.some((byte, index) => data[index] !== byte))
    return 0
  return data.subarray(prefix.length).reduce((number, byte) => number * 256 + byte, 0)
}
