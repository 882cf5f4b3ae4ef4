import { messageOf, UserError } from '../../util/user-error'
import { decodeUtf8 } from '../text'
import { JsonGauge } from './gauge'

/** How much text V8 quotes on each side of a token that it did not expect. */
const QUOTED_CONTEXT = 10

/** Parses within the limits. A key such as `__proto__` becomes an ordinary field. */
export function parseJson(utf8: Uint8Array): unknown {
  new JsonGauge().feed(utf8)
  const text = decodeUtf8(utf8)
  try {
    return JSON.parse(text)
  } catch (error) {
    throw new UserError(describeSyntaxError(text, messageOf(error)))
  }
}

function describeSyntaxError(text: string, message: string): string {
  const position = positionOfError(text, message)
  if (position >= text.trimEnd().length)
    return 'The file is cut short: its JSON ends too soon. Try its previous version or a backup.'
  let line = 1
  let lineStart = 0
  for (let end = text.indexOf('\n'); end >= 0 && end < position; end = text.indexOf('\n', lineStart)) {
    line++
    lineStart = end + 1
  }
  const cause = message.replace(/( in JSON)? at position[^]*|, (\.\.\.)?"[^]*/, '').replace(/\p{C}/gu, '?')
  return `The JSON is broken at line ${line}, column ${position - lineStart + 1}: ${cause}.`
}

/** V8 gives either a position or the text around it. */
function positionOfError(text: string, message: string): number {
  const [, token, cutBefore, quoted] = /^Unexpected token '(.)', (\.\.\.)?"(.*)"/s.exec(message) ?? []
  if (quoted === undefined) return Number(/at position (\d+)/.exec(message)?.[1] ?? text.length)
  return cutBefore ? text.indexOf(quoted) + QUOTED_CONTEXT : text.indexOf(token!)
}
