/** A synchronous list of listeners. */
export class Signal<Args extends unknown[] = []> {
  // Replaced, never mutated, so that a listener may subscribe or leave while it is being called.
  private listeners: readonly ((...args: Args) => void)[] = []

  /** Returns the function that ends the subscription. */
  listen(listener: (...args: Args) => void): () => void {
    this.listeners = [...this.listeners, listener]
    return () => {
      this.listeners = this.listeners.filter((other) => other !== listener)
    }
  }

  emit(...args: Args): void {
    for (const listener of this.listeners) listener(...args)
  }
}
