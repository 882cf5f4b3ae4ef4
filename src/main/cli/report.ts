import { UserError } from '../../core/util/user-error'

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
