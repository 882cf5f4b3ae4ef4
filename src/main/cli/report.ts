import { UserError } from '../../core/util/user-error'

const BAR_WIDTH = 24
const ERASE_LINE = '\r\x1b[K'

/** Standard error is for people; standard output only ever has results. */
export function tell(text: string): void {
  // A name from a file could hold escape sequences, which the terminal would obey.
  process.stderr.write(`${text.replace(/[^\P{Cc}\n\t]/gu, '?')}\n`)
}

export function tellNotes(file: string, notes: readonly string[]): void {
  for (const note of notes) tell(`${file}: ${note}`)
}

export function reportFailure(error: unknown): void {
  process.exitCode = 1
  if (error instanceof UserError) return tell(`knobloop: ${error.message}`)
  tell(
    `knobloop: This is a fault in Knobloop. Please report it.\n${error instanceof Error ? error.stack : error}`,
  )
}

/** One line that redraws itself on a terminal. In a pipe or a log it prints nothing. */
export function showProgress(share: number): void {
  const bar = '#'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '.')
  redrawLine(`Rendering [${bar}] ${Math.round(share * 100)} %  Ctrl-C cancels`)
}

export function redrawLine(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(ERASE_LINE + text)
}
