export const OPCODE = {
  loop: 0x03,
  if: 0x04,
  end: 0x0b,
  branchTable: 0x0e,
  call: 0x10,
  drop: 0x1a,
  globalGet: 0x23,
  globalSet: 0x24,
  i32Const: 0x41,
  f32Const: 0x43,
  f64Const: 0x44,
  i32LessThan: 0x48,
  i32Add: 0x6a,
  i32Subtract: 0x6b,
  i32ShiftRight: 0x76,
  extended: 0xfc,
  /** These two follow `extended`; here they are shifted past the one-byte codes. */
  memoryCopy: 0x10a,
  memoryFill: 0x10b,
} as const

/** How many LEB128 numbers follow each opcode. */
const IMMEDIATES = new Uint8Array(0x120)
  .fill(1, 0x02, 0x05) // Blocks.
  .fill(1, 0x0c, 0x0e) // Branches.
  .fill(1, 0x10, 0x11) // call
  .fill(2, 0x11, 0x12) // call_indirect
  .fill(1, 0x20, 0x27) // Locals, globals and tables.
  .fill(2, 0x28, 0x3f) // Loads and stores.
  .fill(1, 0x3f, 0x43) // Memory size, and whole-number constants.
  .fill(2, OPCODE.memoryCopy, OPCODE.memoryCopy + 1)
  .fill(1, OPCODE.memoryFill, OPCODE.memoryFill + 1)

/** Steps through a WebAssembly binary. It knows the instructions that QuickJS's build uses, and no others. */
export class WasmReader {
  constructor(
    readonly bytes: Uint8Array,
    public at = 0,
  ) {}

  byte(): number {
    return this.bytes[this.at++]!
  }

  /** An unsigned LEB128 number. */
  number(): number {
    let value = 0
    for (let shift = 0; ; shift += 7) {
      const byte = this.bytes[this.at++]!
      value |= (byte & 0x7f) << shift
      if (byte < 0x80) return value
    }
  }

  /** A run of bytes that is preceded by its length. */
  sized(): Uint8Array {
    const length = this.number()
    return this.bytes.subarray(this.at, (this.at += length))
  }

  /** Passes one instruction, and returns its opcode. */
  instruction(): number {
    let opcode = this.bytes[this.at++]!
    if (opcode === OPCODE.extended) opcode = 0x100 + this.number()
    else if (opcode === OPCODE.f32Const) this.at += 4
    else if (opcode === OPCODE.f64Const) this.at += 8
    let count = opcode === OPCODE.branchTable ? this.number() + 1 : IMMEDIATES[opcode]!
    while (count > 0) if (this.bytes[this.at++]! < 0x80) count--
    return opcode
  }
}
