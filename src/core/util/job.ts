/** Work that can be done a slice at a time: it yields after each slice, so that it need never hold up the music. */
export type Job<Result> = Generator<void, Result, void>

/** Does all that is left of a job at once. */
export function finish<Result>(job: Job<Result>): Result {
  for (;;) {
    const { done, value } = job.next()
    if (done) return value
  }
}
