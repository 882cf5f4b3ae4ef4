import { parse } from 'csv-parse/browser/esm/sync'
import {
  MAX_14_BITS,
  MAX_DEVICE_CONTROLS,
  MAX_STEPS,
  type Device,
  type DeviceControl,
} from '../model/hardware/device'
import { LIMITS } from '../util/limits'
import { counted, excerpt, formatCount } from '../util/text'
import { messageOf, UserError } from '../util/user-error'
import type { Noted } from './document'
import { decodeText, withUnixLineEnds } from './text'

const MAX_BYTES = 4 * 1024 * 1024
const NAME_COLUMN = 'parameter_name'
/** Room for a title, or a spreadsheet's "sep=" line, above the headings. */
const HEADING_LINES = 20

type NamedStep = DeviceControl['steps'][number]

/** One line of the list. Cells are found by their column's heading. */
class Row {
  constructor(
    private readonly headings: readonly string[],
    private readonly cells: readonly string[],
    readonly line: number,
  ) {}

  text(column: string): string {
    return (this.cells[this.headings.indexOf(column)] ?? '').replace(/\s+/g, ' ').trim()
  }

  name(column: string): string {
    return this.text(column).slice(0, LIMITS.nameLength)
  }

  number(column: string, most: number): number | undefined {
    const text = this.text(column).normalize('NFKC')
    if (/^(|-|n\/?a|null|none)$/i.test(text)) return undefined
    // A spreadsheet may write 16383 as 16,383, 16383.0 or 1.6383E+04.
    const digits = text.replace(/(?<=^[1-9]\d?)[,. '’](?=\d{3}([.,]0{1,2})?$)/, '').replace(/[.,]0+$/, '')
    const number = /^\+?\d+((\.\d+)?e\+?\d+)?$/i.test(digits) ? Number(digits) : NaN
    if (Number.isInteger(number) && number <= most) return number
    throw new UserError(
      `Line ${this.line}: ${column} is “${excerpt(text)}”, not a whole number from 0 to ${most}.`,
    )
  }
}

/** Reads a device's controls in the CSV form of MIDI Guide. `name` is for a list that does not name its device. */
export function readDeviceList(bytes: Uint8Array, name: string): { device: Device } & Noted {
  if (bytes.length > MAX_BYTES)
    throw new UserError('It is larger than 4 MB, so it is no list of a device’s controls.')
  if (bytes.length === 0) throw new UserError('The file is empty.')
  const rows = readRows(withUnixLineEnds(decodeText(bytes)))
  const problems: string[] = []
  const listed = rows.flatMap((row) => {
    try {
      return controlsOf(row)
    } catch (error) {
      if (!(error instanceof UserError)) throw error
      problems.push(error.message)
      return []
    }
  })
  if (listed.length === 0)
    throw new UserError(problems[0] ?? 'It lists no control with a CC or an NRPN number.')
  if (listed.length > MAX_DEVICE_CONTROLS)
    throw new UserError(`It lists more than ${formatCount(MAX_DEVICE_CONTROLS)} controls.`)
  const blanks = [zerosForBlanks(listed, 'cc'), zerosForBlanks(listed, 'nrpn')].filter(({ length }) => length)
  const zeros = blanks
    .map((same) => `${counted(same.length, 'row')} have ${same[0]!.kind.toUpperCase()} 0`)
    .join(', and ')
  const controls = listed
    .filter((control) => !blanks.some((same) => same.includes(control)))
    .map((control) => withWholeRange(control, listed))
  if (controls.length === 0) throw new UserError(`It has no usable numbers: ${zeros}.`)
  const title = `${rows[0]!.text('manufacturer')} ${rows[0]!.text('device')}`.trim() || name
  // A maker that counts past 127 by single steps puts small values in the low byte too.
  const counts = controls.some(({ kind, max }) => kind === 'nrpn' && max > 127)
  return {
    device: { name: title.slice(0, LIMITS.nameLength), shortNrpns: counts ? 'fine' : 'coarse', controls },
    notes: [
      ...(problems[0] ? [`Left out ${counted(problems.length, 'line')} of the list. ${problems[0]}`] : []),
      ...(zeros ? [`In the list, ${zeros}. That was taken for no number.`] : []),
    ],
  }
}

/** Some lists put 0 where they have no number. It shows when most rows have it. */
function zerosForBlanks(controls: readonly DeviceControl[], kind: DeviceControl['kind']): DeviceControl[] {
  const all = controls.filter((control) => control.kind === kind)
  const zeros = all.filter(({ number }) => number === 0)
  return zeros.length > Math.max(1, all.length / 2) ? zeros : []
}

function readRows(text: string): Row[] {
  const asHeading = (cell: string): string =>
    cell
      .trim()
      .toLowerCase()
      .replace(/[\s-]+/g, '_')
  const lines = text.split('\n', HEADING_LINES)
  const at = lines.findIndex((line) => /[,;\t|]/.test(line) && asHeading(line).includes(NAME_COLUMN))
  if (at < 0)
    throw new UserError(
      `It is not a list of controls in MIDI Guide’s form: no heading says ${NAME_COLUMN}, beside cc_msb or nrpn_msb.`,
    )
  const records: { cells: string[]; line: number }[] = []
  try {
    parse(
      lines.slice(0, at).reduce((rest, line) => rest.slice(line.length + 1), text),
      {
        delimiter: /[,;\t|]/.exec(lines[at]!)![0],
        record_delimiter: '\n',
        relax_column_count: true,
        relax_quotes: true,
        ltrim: !lines[at]!.includes('\t'),
        on_record: (cells, { lines: line }) => void records.push({ cells, line: line + at }),
      },
    )
  } catch (error) {
    throw new UserError(`It cannot be read as CSV. ${messageOf(error)}`)
  }
  const headings = records[0]!.cells.map(asHeading)
  const rows = records.slice(1).map(({ cells, line }) => new Row(headings, cells, line))
  return rows.filter(
    (row) => row.text(NAME_COLUMN) !== '' && asHeading(row.text(NAME_COLUMN)) !== NAME_COLUMN,
  )
}

/** A row may give a control both a CC and an NRPN. */
function controlsOf(row: Row): DeviceControl[] {
  const cc = row.number('cc_msb', 127)
  const high = row.number('nrpn_msb', 127)
  // Some lists give the whole number as the low byte.
  const low = row.number('nrpn_lsb', high ? 127 : MAX_14_BITS)
  const controls: DeviceControl[] = []
  // As a low byte, 0 is a blank: CC 0 chooses a bank.
  if (cc !== undefined)
    controls.push({ ...describe(row, 'cc', cc), fineCc: row.number('cc_lsb', 127) || undefined })
  if (high !== undefined || low !== undefined)
    controls.push(describe(row, 'nrpn', 128 * (high ?? 0) + (low ?? 0)))
  return controls
}

function describe(row: Row, kind: DeviceControl['kind'], number: number): DeviceControl {
  const ends = [
    row.number(`${kind}_min_value`, MAX_14_BITS) ?? 0,
    row.number(`${kind}_max_value`, MAX_14_BITS) ?? 127,
  ]
  const [min, max] = [Math.min(...ends), Math.max(...ends)]
  const initial = row.number(`${kind}_default_value`, MAX_14_BITS)
  const steps = stepsOf(row.text('usage'))
  // Where a row has both, its usage may count in the other's values.
  const top = Math.max(...steps.map((step) => step.to))
  const fits =
    top <= max && (max <= 127 || top > 127 || row.text(kind === 'cc' ? 'nrpn_lsb' : 'cc_msb') === '')
  return {
    name: nameOf(row.name(NAME_COLUMN), row.name('section')),
    section: row.name('section'),
    kind,
    number,
    min,
    max,
    ...(initial !== undefined && initial >= min && initial <= max && { initial }),
    centred: /^cent(e?re?d|er|re)$/i.test(row.text('orientation')),
    // Steps that end at 3, in a range that ends at 384, are the high byte's.
    steps: max > 0 && max === 128 * top ? steps.map(inHighByte) : fits ? steps : [],
  }
}

/** One word, such as "Rate", seldom says enough: it becomes "LFO rate". */
function nameOf(name: string, section: string): string {
  const helps = /^\S+$/.test(section) && !/^(general|global|misc|other)/i.test(section)
  if (!helps || name.includes(' ') || name.toLowerCase().includes(section.toLowerCase())) return name
  return `${section} ${name.replace(/^\p{Lu}(?=\p{Ll})/u, (first) => first.toLowerCase())}`.slice(
    0,
    LIMITS.nameLength,
  )
}

/** The range of a 14-bit CC is often given for its high byte alone. A low byte that controls share has no lane. */
function withWholeRange({ fineCc, ...control }: DeviceControl, all: readonly DeviceControl[]): DeviceControl {
  const { kind, number, min, max, initial, steps } = control
  if (kind !== 'cc') return control
  const isShared = all.some((other) => other.fineCc === fineCc && other.number !== number)
  if (fineCc === undefined || fineCc === number || isShared || max < 127)
    return max > 127 ? { ...control, min: 0, max: 127, initial: undefined, steps: [] } : control
  if (max > 127) return { ...control, fineCc }
  return {
    ...control,
    fineCc,
    min: 128 * min,
    max: MAX_14_BITS,
    ...(initial !== undefined && { initial: 128 * initial }),
    steps: steps.map(inHighByte),
  }
}

function inHighByte(step: NamedStep): NamedStep {
  return { ...step, from: 128 * step.from, to: 128 * step.to + 127 }
}

/** "0-63: Off; 64-127: On" has two. A span with a tilde is a gradual change, and no step. */
function stepsOf(usage: string): NamedStep[] {
  return usage.split(';', MAX_STEPS).flatMap((part) => {
    const [, from, to = from, name] = /^ ?(\d{1,5})(?: ?[-–] ?(\d{1,5}))? ?: ?(.+)$/.exec(part) ?? []
    if (!name || Number(from) > Number(to)) return []
    return { from: Number(from), to: Number(to), name: name.trim().slice(0, LIMITS.nameLength) }
  })
}
