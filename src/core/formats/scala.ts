import { MAX_DEGREES, tuningOfRatios, type Tuning } from '../model/sound/tuning'
import { LIMITS } from '../util/limits'
import { excerpt } from '../util/text'
import { UserError } from '../util/user-error'
import { linesOf } from './text'

interface NumberedLine {
  readonly number: number
  readonly text: string
}

/**
 * Reads a Scala scale (.scl): a description, which may be empty, the number of notes, then one pitch a line.
 * Lines that begin with "!" are comments. The root is middle C.
 */
export function parseScala(text: string): Tuning {
  const lines = meaningfulLines(text)
  const first = lines.next().value
  if (!first) throw new UserError('This Scala file is empty.')
  const second = lines.next().value
  // Blank lines are skipped, so an empty description shows as a count in first place. A description can be a bare
  // number too, but then no blank line comes before it and a count follows.
  const undescribed = isCount(first) && (first.afterBlank || !second || !isCount(second))
  const countLine = undescribed ? first : second
  const count = readCount(countLine)

  const ratios = undescribed && second ? [readPitch(second)] : []
  while (ratios.length < count) {
    const line = lines.next().value
    if (!line)
      throw new UserError(
        `This Scala file announces ${count} notes but lists ${ratios.length}. It may be cut short.`,
      )
    ratios.push(readPitch(line))
  }
  return tuningOfRatios(undescribed ? `${count}-note scale` : first.text.slice(0, LIMITS.nameLength), ratios)
}

function* meaningfulLines(
  source: string,
): Generator<NumberedLine & { readonly afterBlank: boolean }, undefined> {
  let number = 0
  let afterBlank = false
  for (const line of linesOf(source)) {
    number++
    const text = line.trim()
    if (text === '') afterBlank = true
    else if (!text.startsWith('!')) yield { number, text, afterBlank }
  }
}

function isCount(line: NumberedLine): boolean {
  return /^\d+\s*(!|$)/.test(line.text)
}

function readCount(line: NumberedLine | undefined): number {
  if (!line) throw new UserError('This is not a Scala scale: the number of notes is missing.')
  const count = Number(/^\d+(?=$|[\s!])/.exec(line.text)?.[0])
  if (Number.isNaN(count)) throw refusal(line, 'should be the number of notes')
  if (count < 1 || count > MAX_DEGREES) throw refusal(line, `should be from 1 to ${MAX_DEGREES} notes`)
  return count
}

/** With a full stop it is in cents; otherwise it is a ratio or a whole number. Any words after it are a remark. */
function readPitch(line: NumberedLine): number {
  if (/^[+-]?\d+,\d/.test(line.text)) throw refusal(line, 'has a decimal comma. Write cents with a full stop')
  const cents = /^([+-]?(?:\d+\.\d*|\.\d+))(?![\d./]|,\d|e[+-]?\d)/i.exec(line.text)
  const fraction = /^\+?(\d+)(?:\s*\/\s*(\d+))?(?![\d.\\]|[\s\ufffd]*\/|e[+-]?\d)/i.exec(line.text)
  const ratio = cents ? 2 ** (Number(cents[1]) / 1200) : Number(fraction?.[1]) / Number(fraction?.[2] ?? 1)
  if (!(ratio > 0 && Number.isFinite(ratio)))
    throw refusal(line, 'is not a pitch. Write cents, such as 701.955, or a ratio, such as 3/2')
  return ratio
}

function refusal({ number, text }: NumberedLine, problem: string): UserError {
  return new UserError(`Line ${number} of the Scala file, “${excerpt(text)}”, ${problem}.`)
}
