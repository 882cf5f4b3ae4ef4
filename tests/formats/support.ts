import { writeMidi, type MidiEvent, type MidiHeader } from 'midi-file'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { PatternDocument, SetDocument } from '../../src/core/formats/document'
import { readDocument } from '../../src/core/formats/open'
import { UserError } from '../../src/core/util/user-error'

export const SAMPLES = join(import.meta.dirname, 'samples')

export const sample = (name: string) => readFileSync(join(SAMPLES, name))
export const textOf = (chunks: Iterable<string>) => [...chunks].join('')

export function open(content: string | Uint8Array, name = 'file') {
  return readDocument(typeof content === 'string' ? Buffer.from(content) : content, name)
}
export const openSet = (content: string | Uint8Array) => (open(content) as SetDocument).set
export const openPattern = (content: string | Uint8Array, name?: string) =>
  open(content, name) as PatternDocument

/** The message of the `UserError` that opening gives. */
export function refusal(content: string | Uint8Array, name?: string) {
  try {
    open(content, name)
  } catch (error) {
    if (error instanceof UserError) return error.message
    throw error
  }
  throw new Error('The file was opened.')
}

export const setJson = (fields: object = {}) =>
  JSON.stringify({ format: 'knobloop-set', version: 1, ...fields })

/** Written by an independent library, at 100 ticks a beat unless the header says otherwise. */
export function midiFile(tracks: object[][], header: Partial<MidiHeader> = {}) {
  const full = { format: 1 as const, numTracks: tracks.length, ticksPerBeat: 100, ...header }
  return Buffer.from(writeMidi({ header: full, tracks: tracks as MidiEvent[][] }))
}
export const on = (deltaTime: number, noteNumber = 60, channel = 0) => ({
  deltaTime,
  type: 'noteOn',
  channel,
  noteNumber,
  velocity: 100,
})
export const off = (deltaTime: number, noteNumber = 60, channel = 0) => ({
  deltaTime,
  type: 'noteOff',
  channel,
  noteNumber,
  velocity: 0,
})
export const cc = (deltaTime: number, controllerType: number, value: number) => ({
  deltaTime,
  type: 'controller',
  channel: 0,
  controllerType,
  value,
})
export const tempo = (deltaTime: number, bpm: number) => ({
  deltaTime,
  type: 'setTempo',
  microsecondsPerBeat: 60e6 / bpm,
})
export const end = (deltaTime = 0) => ({ deltaTime, type: 'endOfTrack' })
