import type { Callable, Kernel } from '../protocol'

/** norns' `tab`, for arrays and objects. An array's keys are its indexes, from 0. Runs inside the sandbox. */
export function installTab({ host, toText }: Kernel): void {
  const { Array, Object, String } = globalThis
  const { print } = globalThis as unknown as { print: Callable }
  type Table = Record<string, unknown>

  function entries(fn: string, table: unknown): [key: string | number, value: unknown][] {
    if (typeof table !== 'object' || !table) host('refuse', `tab.${fn}`, 't', 'an array or an object', table)
    return Object.entries(table as Table)
      .filter(([, value]) => value !== undefined && value !== null)
      .map(([key, value]) => [Array.isArray(table) ? +key : key, value])
  }
  const keyOf = (fn: string, table: unknown, wanted: unknown): unknown =>
    entries(fn, table).find(([, value]) => value === wanted)?.[0]

  const tab = {
    save: (data: unknown, name: unknown) => host('tab.save', toText('tab.save', 'data', data), name),
    load: (name: unknown) => host('tab.load', name),
    print: (table: unknown) => entries('print', table).forEach(([key, value]) => print(key, value)),
    count: (table: unknown) => entries('count', table).length,
    sort: (table: unknown) =>
      entries('sort', table)
        .map(([key]) => key)
        .sort((a, b) => (a < b ? -1 : 1)),
    contains: (table: unknown, value: unknown) => keyOf('contains', table, value) !== undefined,
    key: (table: unknown, value: unknown) => keyOf('key', table, value),
    invert: (table: unknown) => Object.fromEntries(entries('invert', table).map((entry) => entry.reverse())),
    select_values: (table: unknown, condition: Callable) =>
      entries('select_values', table).flatMap(([key, value]) => (condition(value, key) ? [value] : [])),
    update: (table: Table, changes: unknown) =>
      Object.assign(table, Object.fromEntries(entries('update', changes))),
    gather(defaults: unknown, custom: Table | undefined): object {
      const gathered = entries('gather', defaults).map(([key, value]) => [key, custom?.[key] ?? value])
      return Object.assign(Array.isArray(defaults) ? [] : {}, Object.fromEntries(gathered))
    },
    lines: (text: unknown) => String(text).split(/\r?\n/),
    split: (text: unknown, separator = /\s+/) =>
      String(text)
        .split(separator)
        .filter((part) => part),
  }
  Object.assign(globalThis, { tab })
}
