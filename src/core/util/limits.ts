export const LIMITS = {
  fileBytes: 256 * 1024 * 1024,
  slots: 16,
  events: 5_000_000,
  nesting: 64,
  nameLength: 200,
  scriptBytes: 1024 * 1024,
  scriptMemoryBytes: 64 * 1024 * 1024,
  waitingTasks: 10_000,
  wavBytes: 2 ** 32 - 1,
  /** In an audio file that is read, over all of its channels. */
  audioSamples: 60_000_000,
  /** Of all the sounds that a set plays, once they are decoded. */
  soundBytes: 2 * 1024 * 1024 * 1024,
} as const
