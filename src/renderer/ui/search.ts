interface Searchable {
  readonly name: string
  readonly summary: string
}

function plain(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase()
}

/** The entries whose name or summary has every word of the query, whatever the case and accents. */
export function search<Entry extends Searchable>(entries: readonly Entry[], query: string): Entry[] {
  const words = plain(query).split(/\s+/)
  return entries.filter(({ name, summary }) => {
    const text = plain(`${name} ${summary}`)
    return words.every((word) => text.includes(word))
  })
}
