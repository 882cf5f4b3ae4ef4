import { tick } from 'svelte'
import { clamp } from '../../core/util/numbers'
import { chordOf } from '../keys/key-press'

/** What a chord does to the tile with that number. It may return the number that has the focus afterwards. */
export type TileKeys = Readonly<Record<string, (number: number) => number | void>>

/** Owns the keyboard's place in a row of scenes or parts. Tab passes through one tile, and the arrows choose which. */
export class TileRow {
  private place = $state(1)

  constructor(
    private readonly count: () => number,
    private readonly keys: TileKeys,
  ) {}

  tabindex(number: number): number {
    return number === Math.min(this.place, this.count()) ? 0 : -1
  }

  /** For the row's element. */
  readonly onkeydown = (event: KeyboardEvent): void => {
    const row = event.currentTarget as Element
    const faces = (): HTMLElement[] => [...row.querySelectorAll<HTMLElement>('.tile > .face')]
    const number = faces().indexOf(event.target as HTMLElement) + 1
    const chord = chordOf(event)
    const step = { Left: number - 1, Right: number + 1, Home: 1, End: this.count() }[chord]
    if (number === 0 || (step === undefined && !this.keys[chord])) return
    event.preventDefault()
    event.stopPropagation()
    this.place = clamp(step ?? this.keys[chord]!(number) ?? number, 1, this.count())
    void tick().then(() => faces()[this.place - 1]?.focus())
  }

  /** Where the focus goes when a tile is removed: the next one takes its place, if there is one. */
  afterRemoving(number: number): number {
    return Math.min(number, this.count() - 1)
  }
}
