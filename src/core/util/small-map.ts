/**
 * A map for a few entries that come and go all the time, such as held notes, in the order they were last set.
 * A `Map` used that way keeps replacing its table. V8 frees those tables only in a full collection, and until then
 * every short one has to copy what they once held, which makes it several times as long.
 */
export class SmallMap<Value> {
  // Neither ever shrinks, since it would then be allocated anew.
  private readonly keyList: number[] = []
  private readonly valueList: (Value | undefined)[] = []
  private count = 0

  get size(): number {
    return this.count
  }

  get(key: number): Value | undefined {
    const index = this.indexOf(key)
    return index < 0 ? undefined : this.valueList[index]
  }

  /** The oldest entry is at 0. */
  at(index: number): Value {
    return this.valueList[index] as Value
  }

  set(key: number, value: Value): void {
    this.delete(key)
    this.keyList[this.count] = key
    this.valueList[this.count++] = value
  }

  delete(key: number): void {
    const { keyList, valueList } = this
    let index = this.indexOf(key)
    if (index < 0) return
    for (this.count--; index < this.count; index++) {
      keyList[index] = keyList[index + 1]!
      valueList[index] = valueList[index + 1]
    }
    valueList[index] = undefined
  }

  clear(): void {
    while (this.count > 0) this.valueList[--this.count] = undefined
  }

  /** A copy, so the map may change while it is gone through. */
  keys(): number[] {
    return this.keyList.slice(0, this.count)
  }

  /** A copy too. */
  values(): Value[] {
    return this.valueList.slice(0, this.count) as Value[]
  }

  private indexOf(key: number): number {
    let index = this.count - 1
    while (index >= 0 && this.keyList[index] !== key) index--
    return index
  }
}
