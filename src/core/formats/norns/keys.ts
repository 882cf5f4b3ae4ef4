// JSON has only text keys, and Lua tells 1 from "1". So a number becomes its digits and a boolean [true] or [false],
// and text that would be mistaken for one of those gets an apostrophe in front, as in a spreadsheet.

export type LuaKey = string | number | boolean

export function jsonKey(key: LuaKey): string {
  if (typeof key === 'string') return luaKey(key) === key ? key : `'${key}`
  return typeof key === 'number' ? String(key) : `[${key}]`
}

export function luaKey(key: string): LuaKey {
  const bare = key.replace(/^'+/, '')
  const isBoolean = bare === '[true]' || bare === '[false]'
  if (!isBoolean && !(Number.isFinite(Number(bare)) && String(Number(bare)) === bare)) return key
  if (bare !== key) return key.slice(1)
  return isBoolean ? key === '[true]' : Number(key)
}
