let made = 0

/** A name for the edits of one drag, which makes them one step to undo. */
export function newGesture(): string {
  return `${performance.timeOrigin}:${made++}`
}
