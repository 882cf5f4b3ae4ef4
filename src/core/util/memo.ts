import { sameItems } from './objects'

/** Keeps one result for each key, for as long as what it was worked out from stays the same. */
export class Memo<Key extends object, Result> {
  private readonly known = new WeakMap<Key, { ingredients: readonly unknown[]; result: Result }>()

  get(key: Key, ingredients: readonly unknown[], make: () => Result): Result {
    const known = this.known.get(key)
    if (known && sameItems(known.ingredients, ingredients)) return known.result
    const result = make()
    this.known.set(key, { ingredients, result })
    return result
  }
}
