/** Returns where a line of the old text is in the new one, taking the edit to be a single run of lines. */
export function followEdit(oldText: string, newText: string): (line: number) => number {
  const [before, after] = [oldText.split('\n'), newText.split('\n')]
  const shorter = Math.min(before.length, after.length)
  let tail = 0
  while (tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++
  let head = 0
  while (head < shorter - tail && before[head] === after[head]) head++
  return (line) => {
    if (line > before.length - tail) return line + after.length - before.length
    return line <= head ? line : Math.min(line, Math.max(head + 1, after.length - tail))
  }
}
