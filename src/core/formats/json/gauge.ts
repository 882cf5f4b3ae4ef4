import { LIMITS } from '../../util/limits'
import { overLimit, tooDeep } from '../limits'

// Enough for the most events that a set can hold, and little enough to bound what JSON.parse allocates.
const MAX_VALUES = 32_000_000
const MAX_COMPOUNDS = 6_000_000
const MAX_FIELD_NAMES = 500_000
/** The levels of nesting that a set's file adds around a script's own data. */
const WRAPPING_LEVELS = 7
const NAME_HASH_BITS = 22

const QUOTE = 0x22
const COMMA = 0x2c
const COLON = 0x3a
const BACKSLASH = 0x5c
const OPEN_LIST = 0x5b
const CLOSE_LIST = 0x5d
const OPEN_OBJECT = 0x7b
const CLOSE_OBJECT = 0x7d

/**
 * Measures JSON without building it, and throws as soon as it passes a limit. Both the reader and the writer feed
 * one, so whatever was saved is small enough to open.
 */
export class JsonGauge {
  private depth = 0
  private values = 0
  private compounds = 0
  private names = 0
  /** A bit for each hash. */
  private readonly namesSeen = new Uint8Array((1 << NAME_HASH_BITS) / 8)
  private textHash = 0
  private inText = false
  private escaped = false

  feed(text: string): void {
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index)
      if (this.inText) this.readInText(code)
      else if (code === COMMA) this.countValue()
      else if (code === COLON) this.countName()
      else if (code === CLOSE_LIST || code === CLOSE_OBJECT) this.depth--
      else if (code === OPEN_LIST || code === OPEN_OBJECT) {
        if (++this.depth > LIMITS.nesting + WRAPPING_LEVELS) throw tooDeep()
        this.countCompound()
      } else if (code === QUOTE) {
        this.inText = true
        this.textHash = 1
        this.countCompound()
      }
    }
  }

  private readInText(code: number): void {
    if (code === QUOTE && !this.escaped) this.inText = false
    this.escaped = code === BACKSLASH && !this.escaped
    this.textHash = Math.imul(this.textHash ^ code, 0x01000193)
  }

  private countValue(): void {
    if (++this.values > MAX_VALUES) throw overLimit(MAX_VALUES, 'values')
  }

  private countCompound(): void {
    if (++this.compounds > MAX_COMPOUNDS) throw overLimit(MAX_COMPOUNDS, 'lists, objects and texts')
  }

  /** The text just read was a field's name. V8 stores each distinct name once, so only new ones cost much memory. */
  private countName(): void {
    this.compounds--
    this.countValue()
    const hash = this.textHash >>> (32 - NAME_HASH_BITS)
    const bit = 1 << (hash & 7)
    if (this.namesSeen[hash >> 3]! & bit) return
    this.namesSeen[hash >> 3]! |= bit
    if (++this.names > MAX_FIELD_NAMES) throw overLimit(MAX_FIELD_NAMES, 'different field names')
  }
}
