import type { Json } from '../../util/json'
import { luaKey, type LuaKey } from './keys'

const CHUNK_LENGTH = 1 << 16

type Table = Exclude<Json, null | boolean | number | string>

/** What `tab.save` would write for this table, in chunks. */
export function* printTables(root: Table): Generator<string, void> {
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

function* entriesOf(table: Table): Generator<[key: LuaKey | undefined, value: Json], void> {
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
