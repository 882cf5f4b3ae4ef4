import type { Json } from '../../util/objects'
import { LIMITS } from '../../util/limits'
import { UserError } from '../../util/user-error'
import { tooDeep } from '../limits'
import type { LuaTable, LuaValue } from './tables'

const MAX_EXPANSION = 32
const ALLOWED_ANYWAY = 1 << 20
/** What a value takes in JSON, roughly, apart from its text. */
const VALUE_BYTES = 4

export function tableAt(tables: readonly LuaTable[], number: number): LuaTable {
  const table = tables[number - 1]
  if (!table) throw new UserError(`It refers to table ${number}, which is not in the file.`)
  return table
}

/**
 * Follows references to make JSON. A table that is used twice is copied, as it will be when the set is saved, so a few
 * lines could stand for terabytes: the copies are charged against a budget.
 */
export class Resolver {
  private readonly path: number[] = []
  private budget: number

  constructor(
    private readonly tables: readonly LuaTable[],
    fileBytes: number,
  ) {
    this.budget = Math.min(LIMITS.fileBytes / 4, ALLOWED_ANYWAY + MAX_EXPANSION * fileBytes)
  }

  json(value: LuaValue): Json {
    this.budget -= VALUE_BYTES + (typeof value === 'string' ? value.length : 0)
    if (this.budget < 0)
      throw new UserError(
        'Written out, its tables would expand past the limit: they refer to each other too often.',
      )
    if (typeof value !== 'object' || value === null) return value
    if (this.path.includes(value.table))
      throw new UserError(`Table ${value.table} contains itself, so it cannot be an event.`)
    if (this.path.push(value.table) > LIMITS.nesting) throw tooDeep()
    const json = this.table(tableAt(this.tables, value.table))
    this.path.pop()
    return json
  }

  private table({ list, fields }: LuaTable): Json {
    const items = list.map((item) => this.json(item))
    if (fields.length === 0 && items.length > 0) return items
    const entries = items.map((item, index): [Json, Json] => [index + 1, item])
    for (let index = 0; index < fields.length; index += 2)
      entries.push([this.json(fields[index]!), this.json(fields[index + 1]!)])
    return Object.fromEntries(entries)
  }
}
