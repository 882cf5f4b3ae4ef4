import { STEPS_PER_CHECKPOINT } from '../../src/core/script/sandbox/budget.ts'
import { OPCODE, WasmReader } from './wasm-reader.ts'

// QuickJS asks whether to stop only between bytecodes, and only every 10,000 of them, so one slow built-in could hold
// the engine for minutes. Its WebAssembly is therefore rewritten to count *steps*: a turn of any loop in the
// interpreter or its library, or 32 bytes of copying. Every `STEPS_PER_CHECKPOINT` it calls the host, through the import
// that would otherwise tell it the time of day.

interface Metered {
  readonly binary: Uint8Array<ArrayBuffer>
  /** The place of the checkpoint among the module's imports. */
  readonly checkpointImport: number
}

const SECTION = { types: 1, imports: 2, globals: 6, exports: 7, code: 10 }
const HEADER_BYTES = 8
const [I32, F64, NO_RESULT] = [0x7f, 0x7c, 0x40]
const [FUNCTION_KIND, GLOBAL_KIND] = [0, 3]

type Chunk = ArrayLike<number>

export function meter(original: Uint8Array): Metered {
  const sections = new Map<number, Uint8Array>()
  for (const reader = new WasmReader(original, HEADER_BYTES); reader.at < original.length;)
    sections.set(reader.byte(), reader.sized())
  const open = (id: number): WasmReader => new WasmReader(sections.get(id)!)

  const checkpointImport = findClock(open(SECTION.types), open(SECTION.imports))
  const firstNewGlobal = open(SECTION.globals).number()
  const counter = [I32, 1, OPCODE.i32Const, 0, OPCODE.end]
  // With the memory, the stack pointer and the count are all of the module's state. They are exported as '0' and '1'.
  const exported = [0, firstNewGlobal].map((global, index) => [1, 0x30 + index, GLOBAL_KIND, global])
  sections.set(SECTION.globals, withEntries(open(SECTION.globals), [counter, counter]))
  sections.set(SECTION.exports, withEntries(open(SECTION.exports), exported))
  sections.set(SECTION.code, meterCode(open(SECTION.code), checkpointImport, firstNewGlobal))

  const body = [...sections].flatMap(([id, bytes]) => [[id], leb128(bytes.length), bytes])
  return { binary: join([original.subarray(0, HEADER_BYTES), ...body]), checkpointImport }
}

/** The one imported function that takes nothing and returns a float. Functions are listed before the memory. */
function findClock(types: WasmReader, imports: WasmReader): number {
  const isClock = Array.from({ length: types.number() }, () => {
    types.byte()
    const [parameters, results] = [types.sized(), types.sized()]
    return parameters.length === 0 && results[0] === F64
  })
  for (let index = 0, count = imports.number(); index < count; index++) {
    imports.sized()
    imports.sized()
    if (imports.byte() !== FUNCTION_KIND) break
    if (isClock[imports.number()]) return index
  }
  throw new Error('This build of QuickJS does not import a clock')
}

function meterCode(code: WasmReader, checkpoint: number, stepsLeft: number): Uint8Array {
  const { globalGet, globalSet, i32Const } = OPCODE
  const size = stepsLeft + 1
  const change = (amount: number[], operation: number): number[] =>
    [[globalGet, stepsLeft], amount, [operation, globalSet, stepsLeft]].flat()
  const checkpointIfDue = [
    [globalGet, stepsLeft, i32Const, 0, OPCODE.i32LessThan, OPCODE.if, NO_RESULT],
    change([i32Const, ...leb128(STEPS_PER_CHECKPOINT)], OPCODE.i32Add),
    [OPCODE.call, checkpoint, OPCODE.drop, OPCODE.end],
  ].flat()
  const atLoop = Uint8Array.from([...change([i32Const, 1], OPCODE.i32Subtract), ...checkpointIfDue])
  const beforeCopy = Uint8Array.from([
    ...[globalSet, size, globalGet, size],
    ...change([globalGet, size, i32Const, 5, OPCODE.i32ShiftRight], OPCODE.i32Subtract),
  ])

  const count = code.number()
  const bodies = Array.from({ length: count }, () => meterFunction(code.sized(), atLoop, beforeCopy))
  return join([leb128(count), ...bodies.flatMap((body) => [leb128(body.length), body])])
}

function meterFunction(body: Uint8Array, atLoop: Chunk, beforeCopy: Chunk): Uint8Array {
  const reader = new WasmReader(body)
  for (let numbers = reader.number() * 2; numbers > 0; numbers--) reader.number() // The locals.
  const chunks: Chunk[] = []
  let copied = 0
  while (reader.at < body.length) {
    const start = reader.at
    const opcode = reader.instruction()
    if (opcode === OPCODE.loop) chunks.push(body.subarray(copied, (copied = reader.at)), atLoop)
    else if (opcode >= OPCODE.memoryCopy) chunks.push(body.subarray(copied, (copied = start)), beforeCopy)
  }
  return copied === 0 ? body : join([...chunks, body.subarray(copied)])
}

function withEntries(section: WasmReader, entries: Chunk[]): Uint8Array {
  const count = section.number()
  return join([leb128(count + entries.length), section.bytes.subarray(section.at), ...entries])
}

/** Reads the same as a signed number and as an unsigned one. */
function leb128(value: number): number[] {
  return value < 0x40 ? [value] : [(value & 0x7f) | 0x80, ...leb128(value >>> 7)]
}

function join(chunks: Chunk[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0))
  let at = 0
  for (const chunk of chunks) {
    joined.set(chunk, at)
    at += chunk.length
  }
  return joined
}
