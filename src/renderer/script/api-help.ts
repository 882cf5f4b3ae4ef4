export interface ApiEntry {
  /** What it is a member of, such as `clock.transport` or `PatternTime`; empty for a global. */
  readonly owner: string
  readonly name: string
  /** Such as `sync(beats, offset?)`, or only the name if it is not called. */
  readonly signature: string
  readonly isFunction: boolean
  readonly help: string
}

const DOCUMENTED =
  /^( *)\/\*\*(.*?)\*\/\n(?: *\/\/[^\n]*\n)? *(?:declare )?(?:(interface|function|const|readonly) )?(\w+)/gms

/** Reads the commented declarations of resources/knobloop.d.ts, whose indentation shows what belongs to what. */
export function readApi(declarations: string): ApiEntry[] {
  const entries: ApiEntry[] = []
  const path: string[] = []
  for (const match of declarations.matchAll(DOCUMENTED)) {
    const [whole, indent = '', comment = '', keyword, name = ''] = match
    path.splice(indent.length / 2, Infinity, name)
    if (keyword === 'interface') continue
    const parameters = parametersAt(declarations.slice(match.index + whole.length))
    entries.push({
      owner: path.slice(0, -1).join('.'),
      name,
      signature: parameters ? `${name}(${parameters.join(', ')})` : name,
      isFunction: parameters !== null,
      help: comment.replaceAll('`', '').trim(),
    })
  }
  return entries
}

/** The parameters' names, if the text begins with a list of parameters. */
function parametersAt(text: string): string[] | null {
  const opening = /^(<[^>]*>|: )?\(/.exec(text)
  if (!opening) return null
  let outermost = ''
  for (let at = opening[0].length, depth = 1; depth > 0; at++) {
    depth += Number(text[at] === '(') - Number(text[at] === ')')
    if (depth === 1) outermost += text[at]
  }
  return outermost.match(/[\w.]+\??(?=:)/g) ?? []
}
