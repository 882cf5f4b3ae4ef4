import { LIMITS } from '../../util/limits'
import { overLimit } from '../limits'
import { jsonKey } from './keys'
import { Lexer, type Literal } from './lexer'

// tab.save writes `return { table, table, … }`. A table inside another is `{n}`, its place in that list.

// Room for the most events of a set, where each number in an event also counts as a point of its lane.
const MAX_TABLES = 3_000_000
const MAX_ENTRIES = 11_000_000
const MAX_FIELDS = 100_000

export type LuaValue = Literal | { readonly table: number }

export interface LuaTable {
  readonly list: readonly LuaValue[]
  /** Keys and values in turn: key, value, key, value. The keys are in their JSON form. */
  readonly fields: readonly LuaValue[]
}

const NONE: readonly LuaValue[] = []

/** Table 1, the one that was saved, is at index 0. */
export function parseTables(text: string): LuaTable[] {
  checkEntryCount(text)
  return new TableParser(new Lexer(text)).file()
}

/** Far quicker than parsing. An escape in a string costs the lexer as much memory as an entry does. */
function checkEntryCount(text: string): void {
  for (let index = 0, entries = 0; index < text.length; index++) {
    const mark = text[index]
    if ((mark === ',' || mark === ';' || mark === '\\') && ++entries > MAX_ENTRIES)
      throw overLimit(MAX_ENTRIES, 'values')
  }
}

class TableParser {
  private readonly names = new Map<string, string>()

  constructor(private readonly lexer: Lexer) {}

  file(): LuaTable[] {
    const tables: LuaTable[] = []
    this.lexer.expect('return')
    this.eachEntry(() => {
      if (tables.push(this.table()) > MAX_TABLES) throw overLimit(MAX_TABLES, 'tables')
    })
    this.lexer.accept(';')
    if (!this.lexer.atEnd) throw this.lexer.unexpected()
    return tables
  }

  private table(): LuaTable {
    const list: LuaValue[] = []
    const fields: LuaValue[] = []
    this.eachEntry(() => {
      const key = this.key()
      if (key !== undefined) fields.push(key, this.value())
      else if (list.push(this.value()) > LIMITS.events) throw overLimit(LIMITS.events, 'events')
    })
    // Copied, because an array that grew by pushing keeps spare room many times its size.
    return { list: list.length > 0 ? list.slice() : NONE, fields: fields.length > 0 ? fields.slice() : NONE }
  }

  private eachEntry(read: () => void): void {
    this.lexer.expect('{')
    while (!this.lexer.accept('}')) {
      read()
      if (!this.lexer.accept(',') && !this.lexer.accept(';')) return this.lexer.expect('}')
    }
  }

  private key(): string | undefined {
    let key: Literal | undefined = this.lexer.acceptName()
    if (key === undefined) {
      if (!this.lexer.accept('[')) return undefined
      key = this.lexer.literal()
      if (key === null) throw this.lexer.unexpected()
      this.lexer.expect(']')
    }
    this.lexer.expect('=')
    return this.shared(jsonKey(key))
  }

  private shared(name: string): string {
    if (!this.names.has(name) && this.names.set(name, name).size > MAX_FIELDS)
      throw overLimit(MAX_FIELDS, 'different field names')
    return this.names.get(name)!
  }

  private value(): LuaValue {
    if (!this.lexer.accept('{')) return this.lexer.literal()
    const table = this.lexer.literal()
    if (typeof table !== 'number') throw this.lexer.unexpected()
    this.lexer.expect('}')
    return { table }
  }
}
