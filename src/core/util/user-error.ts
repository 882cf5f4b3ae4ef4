/** A refusal whose message is written for the musician: it names the cause and, where there is one, the remedy. */
export class UserError extends Error {
  override name = 'UserError'
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}
