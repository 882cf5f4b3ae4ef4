interface Searchable {
  readonly name: string
  readonly summary: string
}

function plain(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase()
}

/**
 * The entries whose name or summary has every word of the query, whatever the case and accents. One of that very name
 * comes first, and then those with every word in their name.
 */
export function search<Entry extends Searchable>(entries: readonly Entry[], query: string): Entry[] {
  const wanted = plain(query).trim()
  const hasWords = (text: string): boolean => wanted.split(/\s+/).every((word) => plain(text).includes(word))
  const fit = ({ name }: Entry): number => Number(hasWords(name)) + Number(plain(name) === wanted)
  return entries.filter(({ name, summary }) => hasWords(`${name} ${summary}`)).sort((a, b) => fit(b) - fit(a))
}
