import luaparse from 'luaparse'
import { messageOf, UserError } from '../../util/user-error'
import { shown } from '../json/fields'
import { decodeUtf8, encodeUtf8, fromBinaryString, toBinaryString } from '../text'

/** luaparse's `tokenTypes`, which its typings leave out. */
const TOKEN = { end: 1, text: 2, keyword: 4, name: 8, number: 16, punctuator: 32, boolean: 64, nil: 128 }

export type Literal = string | number | boolean | null

/** luaparse's tokens, one at a time: its syntax tree of a long pattern would take gigabytes. */
export class Lexer {
  private readonly lua: luaparse.Parser
  private token: { readonly type: number; readonly value: Literal; readonly line: number }

  constructor(text: string) {
    // Lua's strings are bytes, so they are decoded one by one, after their escapes.
    this.lua = luaparse.parse(toBinaryString(encodeUtf8(text)), {
      wait: true,
      luaVersion: '5.3',
      encodingMode: 'pseudo-latin1',
      comments: false,
    })
    this.token = this.lex()
  }

  get atEnd(): boolean {
    return this.token.type === TOKEN.end
  }

  /** Moves on if this keyword or punctuation is next. */
  accept(symbol: string): boolean {
    const { type, value } = this.token
    if (value !== symbol || (type !== TOKEN.punctuator && type !== TOKEN.keyword)) return false
    this.token = this.lex()
    return true
  }

  expect(symbol: string): void {
    if (!this.accept(symbol)) throw this.unexpected()
  }

  /** The `x` of `x = 1`. */
  acceptName(): string | undefined {
    const { type, value } = this.token
    if (type !== TOKEN.name || isNotFinite(value)) return undefined
    this.token = this.lex()
    return value as string
  }

  literal(): Literal {
    const negative = this.accept('-')
    const { type, value, line } = this.token
    if (type === TOKEN.name ? isNotFinite(value) : value === Infinity)
      throw new UserError(`Line ${line} has a number that is not finite, which norns cannot load either.`)
    if (!(type & (negative ? TOKEN.number : TOKEN.number | TOKEN.text | TOKEN.boolean | TOKEN.nil)))
      throw this.unexpected()
    this.token = this.lex()
    if (typeof value === 'string') return decodeString(value)
    return negative ? -(value as number) : value
  }

  unexpected(): UserError {
    if (this.atEnd) return new UserError('The file is cut short: its table does not end.')
    const { line, value } = this.token
    return new UserError(
      `Line ${line} has ${shown(String(value))}, which tab.save would not write there. Lua is read as data, never run.`,
    )
  }

  private lex(): Lexer['token'] {
    try {
      return this.lua.lex()
    } catch (error) {
      const cause = messageOf(error)
        .replace(/^\[(\d+):\d+\]/, 'at line $1:')
        .replace(/\p{C}/gu, '?')
      throw new UserError(`The Lua is broken ${cause.slice(0, 120)}.`)
    }
  }
}

function isNotFinite(name: Literal): boolean {
  return name === 'inf' || name === 'nan'
}

function decodeString(binary: string): string {
  return /[\x80-\xff]/.test(binary) ? decodeUtf8(fromBinaryString(binary)) : binary
}
