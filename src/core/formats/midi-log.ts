import { isNoteOn } from '../model/midi/message'
import { UserError } from '../util/user-error'
import { withoutCodeFence } from './code-fence'
import { aboutFile, type PatternDocument } from './document'
import { isFields } from './json/fields'
import { checkEventCount, checkFileSize } from './limits'
import { patternOfMessages } from './midi-pattern'
import { isMidiFile } from './smf/chunks'
import { placedMessages } from './smf/read'
import { readSequence } from './smf/sequence'
import { decodeText, linesOf } from './text'

/** Room for a long SysEx dump. */
const MAX_LINE_LENGTH = 1 << 20
/** The lines of `knobloop events` that are not MIDI. They are skipped, so that its output can be read as a MIDI log. */
const OTHER_EVENTS = new Set<unknown>(['note', 'value', 'print', 'tempo', 'tuning', 'release', 'silence'])
const EXAMPLE = '{"time":0.5,"bytes":[176,74,20]}'

interface LoggedMessage {
  /** In seconds. */
  readonly time: number
  readonly bytes: number[]
}

/** Reads MIDI as a controller sent it, from a MIDI file or a MIDI log (lines of JSON), in order of time. */
export function readMidiLog(bytes: Uint8Array, fileName: string): LoggedMessage[] {
  return aboutFile(fileName, () => {
    checkFileSize(bytes.length)
    if (!isMidiFile(bytes)) return readLines(withoutCodeFence(decodeText(bytes)))
    const sequence = readSequence(bytes)
    if (sequence.damage) throw new UserError(sequence.damage)
    return Array.from(placedMessages(sequence, sequence.secondsAt), ({ position, bytes }) => ({
      time: Math.max(0, position),
      bytes: [...bytes],
    }))
  })
}

/** A free loop that ends with the log's last message, or a second after if that begins a note. */
export function readMidiLogAsPattern(text: string, name: string): PatternDocument {
  const log = readLines(text)
  const length = log.at(-1)?.time ?? 0
  const endsWithNote = log.some(({ time, bytes }) => time === length && isNoteOn(bytes))
  const placed = log.map(({ time, bytes }) => ({ position: time, bytes }))
  return {
    kind: 'pattern',
    name,
    speed: 1,
    ...patternOfMessages(placed, 'seconds', endsWithNote || length === 0 ? length + 1 : length),
  }
}

function readLines(text: string): LoggedMessage[] {
  // Counting is far quicker than parsing, and takes no memory.
  for (let lines = linesOf(text), count = 1; !lines.next().done; count++) checkEventCount(count)
  const log: LoggedMessage[] = []
  let number = 0
  for (const line of linesOf(text)) {
    number++
    const message = line.trim() && readLine(line.trim(), number)
    if (message) log.push(message)
  }
  return log.sort((a, b) => a.time - b.time)
}

function readLine(line: string, number: number): LoggedMessage | undefined {
  const refusal = (cause: string): UserError =>
    new UserError(`Line ${number} ${cause}. Use a MIDI file, or a MIDI log of lines such as ${EXAMPLE}.`)
  if (line.length > MAX_LINE_LENGTH) throw refusal('is longer than 1 MB, which is the limit')
  const fields = tryParsing(line)
  if (!isFields(fields)) throw refusal('is not a JSON object')
  const { time, bytes, type } = fields
  if (bytes === undefined && OTHER_EVENTS.has(type)) return undefined
  if (typeof time !== 'number' || !(time >= 0 && time < Infinity))
    throw refusal('needs a "time" of 0 seconds or more')
  if (!Array.isArray(bytes) || !bytes.every(isByte))
    throw refusal('needs "bytes", a list of whole numbers from 0 to 255')
  return { time, bytes }
}

function tryParsing(line: string): unknown {
  try {
    return JSON.parse(line)
  } catch {
    return undefined
  }
}

function isByte(value: unknown): value is number {
  return typeof value === 'number' && (value & 0xff) === value
}
