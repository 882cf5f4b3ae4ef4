/**
 * A map for a few entries that come and go all the time, such as held notes, in the order they were last set.
 * A `Map` used that way keeps replacing its table, and V8 frees those tables only in a full collection.
 */
export class SmallMap<Value> {
  private readonly keyList: number[] = []
  private readonly valueList: Value[] = []

  get size(): number {
    return this.keyList.length
  }

  get(key: number): Value | undefined {
    const index = this.keyList.lastIndexOf(key)
    return index < 0 ? undefined : this.valueList[index]
  }

  set(key: number, value: Value): void {
    this.delete(key)
    this.keyList.push(key)
    this.valueList.push(value)
  }

  delete(key: number): void {
    const index = this.keyList.lastIndexOf(key)
    if (index < 0) return
    this.keyList.splice(index, 1)
    this.valueList.splice(index, 1)
  }

  clear(): void {
    this.keyList.length = this.valueList.length = 0
  }

  /** A copy, so the map may change while it is gone through. */
  values(): Value[] {
    return [...this.valueList]
  }
}
