/** How `print` shows a value. Runs inside the sandbox. */
export function createFormatter(): (value: unknown) => string {
  const { JSON, Error, Promise, Map, Set, Array, Object, String } = globalThis
  const MAX_ITEMS = 200
  const show = (item: unknown, parents: unknown[]): string => {
    if (typeof item === 'string') return parents.length > 0 ? JSON.stringify(item) : item
    if (typeof item === 'function') return `function ${item.name}`.trim()
    if (typeof item !== 'object' || item === null || item instanceof Error) return String(item)
    if (item instanceof Promise) return 'Promise'
    if (parents.includes(item) || parents.length > 8) return '…'
    const plain = (item as { toJSON?: () => unknown }).toJSON?.() ?? item
    if (typeof plain !== 'object') return String(plain)
    const inner = (child: unknown): string => show(child, [...parents, item])
    const list = plain instanceof Map || plain instanceof Set ? [...plain] : plain
    const entries: unknown[] = Array.isArray(list) ? list : Object.entries(list)
    const shown = Array.from(entries.slice(0, MAX_ITEMS), (entry) => {
      if (Array.isArray(list)) return inner(entry)
      const [key, child] = entry as [string, unknown]
      return `${JSON.stringify(key)}:${inner(child)}`
    })
    if (entries.length > MAX_ITEMS) shown.push('…')
    return Array.isArray(list) ? `[${shown.join()}]` : `{${shown.join()}}`
  }
  return (value) => show(value, [])
}
