import { patternGestures, type PlacedGesture } from '../../model/pattern/flatten'
import { loopSpan, spanLength, type Lane, type Pattern } from '../../model/pattern/pattern'
import { cropLane } from '../../model/pattern/resize'
import type { Json } from '../../util/objects'
import { firstAtOrAfter, modulo } from '../../util/numbers'
import { UserError } from '../../util/user-error'
import type { LonePattern } from '../document'
import { NornsEvents } from './events'
import { luaKey, type LuaKey } from './keys'

const CHUNK_LENGTH = 1 << 16
/** Lua prints this many digits, so a file from norns never had more. */
const LUA_DIGITS = 14
const DEFAULT_TEMPO = 120
/** A gap below this exists only to keep two simultaneous events in order. */
const NO_GAP = 1e-10

/** The text of a file that norns' `tab.load` reads, in chunks. A pattern in beats is timed at `tempo`. */
export function writeNorns({ pattern, speed, tempo = DEFAULT_TEMPO }: LonePattern): Iterable<string> {
  const seconds = pattern.unit === 'beats' ? 60 / tempo : 1
  const length = spanLength(loopSpan(pattern))
  const wording = new NornsEvents(seconds)
  const event: Json[] = []
  const times: number[] = []
  for (const { position, gesture } of onePass(pattern, length)) {
    for (const worded of wording.of(gesture)) {
      event.push(worded)
      times.push(position * seconds)
    }
  }
  if (event.length === 0) throw new UserError('The pattern has no events to write.')
  // A norns loop begins with its first event, so any silence before that goes to the end.
  const time = times.map((start, index) =>
    gapBetween(start, times[index + 1] ?? length * seconds + times[0]!),
  )
  return printTables({ event, time, count: event.length, time_factor: rounded(1 / speed, LUA_DIGITS) })
}

/** The loop's window, with releases that reach past its end wrapped to its start. */
function onePass(pattern: Pattern, length: number): PlacedGesture[] {
  const data = pattern.lanes.find((lane) => lane.kind === 'data')
  const lanes = pattern.lanes
    .filter((lane) => !(data && isDrawnFrom(lane, data)))
    .map((lane) => cropLane(lane, loopSpan(pattern)))
  const starts = lanes.flatMap((lane): PlacedGesture[] =>
    lane.kind === 'control' &&
    lane.initial !== null &&
    lane.times[0]! > NO_GAP &&
    lane.values.at(-1) !== lane.initial
      ? [{ position: 0, gesture: { type: 'control', target: lane.target, value: lane.initial } }]
      : [],
  )
  const gestures = [...starts, ...patternGestures({ ...pattern, lanes })]
  const isLate = ({ position }: PlacedGesture): boolean => position > length + NO_GAP
  const wrapped = gestures
    .filter(isLate)
    .map((late) => ({ ...late, position: modulo(late.position, length) }))
  return [...wrapped, ...gestures.filter((placed) => !isLate(placed))].sort((a, b) => a.position - b.position)
}

/** A field's lane is left out, even if retargeted: its numbers are already in the data lane's events. */
function isDrawnFrom(lane: Lane, data: Lane): boolean {
  if (lane.kind !== 'control') return false
  return (
    lane.target.kind === 'field' ||
    lane.times.every((time) => data.times[firstAtOrAfter(data.times, time)] === time)
  )
}

/** The fewest digits that add up to the next time: for a pattern that came from norns, those that it had. */
function gapBetween(start: number, end: number): number {
  const gap = end - start
  if (gap < NO_GAP) return 0
  for (let digits = 1; digits < LUA_DIGITS; digits++)
    if (start + rounded(gap, digits) === end) return rounded(gap, digits)
  return rounded(gap, LUA_DIGITS)
}

function rounded(value: number, digits: number): number {
  return Number(value.toPrecision(digits))
}

type JsonTable = Exclude<Json, null | boolean | number | string>

/** What `tab.save` would write for this table, in chunks. */
function* printTables(root: JsonTable): Generator<string, void> {
  const tables = [root]
  const valueText = (value: Json): string =>
    typeof value === 'object' && value !== null ? `{${tables.push(value)}}` : literal(value)

  let chunk = 'return {\n'
  for (const [index, table] of tables.entries()) {
    chunk += `-- Table: {${index + 1}}\n{\n`
    for (const [key, value] of entriesOf(table)) {
      chunk += `   ${key === undefined ? '' : `[${literal(key)}]=`}${valueText(value)},\n`
      if (chunk.length < CHUNK_LENGTH) continue
      yield chunk
      chunk = ''
    }
    chunk += '},\n'
  }
  yield `${chunk}}`
}

function* entriesOf(table: JsonTable): Generator<[key: LuaKey | undefined, value: Json], void> {
  if (Array.isArray(table)) for (const item of table) yield [undefined, item]
  else for (const [key, value] of Object.entries(table)) yield [luaKey(key), value]
}

function literal(value: LuaKey | null): string {
  if (typeof value !== 'string') return String(value ?? 'nil')
  const escaped = value.replace(/["\\]|[^ -~\x80-\uffff]/g, (character) =>
    '"\\\n'.includes(character) ? `\\${character}` : `\\${String(character.charCodeAt(0)).padStart(3, '0')}`,
  )
  return `"${escaped}"`
}
