import { messageOf, UserError } from '../../util/user-error'
import { shown } from './fields'
import { JsonGauge } from './gauge'

/** How much text V8 quotes on each side of a token that it did not expect. */
const QUOTED_CONTEXT = 10
const MOST_WRITTEN_BY_HAND = 1 << 20

/** Parses within the limits. A key such as `__proto__` becomes an ordinary field. */
export function parseJson(text: string): unknown {
  new JsonGauge().feed(text)
  let json: unknown
  try {
    json = JSON.parse(text)
  } catch (error) {
    throw new UserError(describeSyntaxError(text, messageOf(error)))
  }
  if (text.length <= MOST_WRITTEN_BY_HAND) refuseRepeatedNames(text)
  return json
}

/** JSON.parse keeps the last of two fields with one name, and says nothing. */
function refuseRepeatedNames(text: string): void {
  const objects: Set<string>[] = []
  for (const { 0: token, 1: name, 2: colon, index } of text.matchAll(
    /("[^"\\]*(?:\\.[^"\\]*)*")\s*(:)?|[{}]/g,
  )) {
    if (token === '{') objects.push(new Set())
    else if (token === '}') objects.pop()
    else if (colon && objects.at(-1)!.has(name!))
      throw new UserError(
        `Line ${locate(text, index).line} has ${shown(JSON.parse(name!))} for the second time. Keep one.`,
      )
    else if (colon) objects.at(-1)!.add(name!)
  }
}

function locate(text: string, position: number): { line: number; column: number } {
  let line = 1
  let lineStart = 0
  for (let end = text.indexOf('\n'); end >= 0 && end < position; end = text.indexOf('\n', lineStart)) {
    line++
    lineStart = end + 1
  }
  return { line, column: position - lineStart + 1 }
}

function describeSyntaxError(text: string, message: string): string {
  const position = positionOfError(text, message)
  if (position >= text.trimEnd().length)
    return 'The file is cut short: its JSON ends too soon. Try its previous version or a backup.'
  const { line, column } = locate(text, position)
  const cause = message.replace(/( in JSON)? at position[^]*|, (\.\.\.)?"[^]*/, '').replace(/\p{C}/gu, '?')
  return `The JSON is broken at line ${line}, column ${column}: ${cause}.`
}

/** V8 gives either a position or the text around it. */
function positionOfError(text: string, message: string): number {
  const [, token, cutBefore, quoted] = /^Unexpected token '(.)', (\.\.\.)?"(.*)"/s.exec(message) ?? []
  if (quoted === undefined) return Number(/at position (\d+)/.exec(message)?.[1] ?? text.length)
  return cutBefore ? text.indexOf(quoted) + QUOTED_CONTEXT : text.indexOf(token!)
}
