import { runsBackwards, type Direction } from '../../model/pattern/motion'
import type { Note } from '../../model/pattern/notes'
import { FIRST_PASS, type LaneStart, type Pass, type Passes } from '../../model/pattern/passes'
import type { Lane } from '../../model/pattern/pattern'
import { SAME_TIME } from '../../time/timer-queue'
import { sameItems, type Json } from '../../util/objects'
import { clamp, firstAtOrAfter } from '../../util/numbers'
import { NO_EVENTS, type EventBlock, type LaneBlocks } from './lane-blocks'

/**
 * A cursor on one lane's endless run of events. The next one is at travel `passStart + offset`; the two are kept
 * apart because their sum, hours into a show, would no longer tell simultaneous events apart.
 */
export class LaneCursor implements LaneStart {
  readonly lane: Lane
  readonly passes: Passes
  readonly length: number
  readonly isEmpty: boolean
  passStart = 0
  offset = 0
  finished = false
  firstPass = 0
  struck: number | null = null
  /** It has faded away. All that is left to send is the value that it rests at. */
  hasDied = false
  /** `restore` sends a control's value at the playhead, as at the start of each pass. `rest` only steps past an empty block. */
  next: 'event' | 'restore' | 'rest' = 'rest'

  private readonly direction: Direction
  private pass = FIRST_PASS
  private blockIndex = 0
  private block = NO_EVENTS
  /** How many of the block's events have been played. */
  private step = 0
  /** A lane of one block is shaped once for each direction, not on every pass. */
  private readonly onlyBlocks: (EventBlock | undefined)[] = []

  constructor(private readonly blocks: LaneBlocks) {
    this.direction = blocks.passes.direction
    this.lane = blocks.lane
    this.passes = blocks.passes
    this.length = blocks.passes.length
    this.isEmpty = blocks.count === 0
  }

  get backwards(): boolean {
    return this.pass.backwards
  }

  /** What is to be played next; undefined if there is nothing to send. */
  get event(): Note | Json | undefined {
    const { block, step } = this
    if (this.next !== 'restore') return this.next === 'event' ? block.events[step] : undefined
    if (step > 0) return block.events[step - 1]
    const isUnknown = !this.blocks.hasStartingValue && !this.backwards && this.offset <= SAME_TIME
    return isUnknown ? undefined : (block.before ?? undefined)
  }

  /** Goes to the first event at or after `travel`. A control first restores its value, at `restoreAt`. */
  seek(travel: number, restoreAt: number): void {
    const { count } = this.blocks
    const { passes, struck } = this
    const pass = passes.numberAt(travel + SAME_TIME - (struck ?? 0))
    // Until a note comes, a triggered lane is at its end.
    const start = passes.isTriggered ? (struck ?? travel - 2 * this.length) : this.startOf(pass)
    const offset = travel - start
    // On the edge between two blocks, rounding decides which of them has an event.
    const blockIndex = clamp(Math.floor((offset / this.length) * count - 1e-6), 0, count - 1)
    this.enterPass(
      passes.isTriggered ? passes.struckAt(struck, this.firstPass) : this.numbered(pass),
      start,
      blockIndex,
    )
    this.step = firstAtOrAfter(this.block.offsets, offset)
    if (!this.hasEvent() && this.blockIndex + 1 < count) {
      this.enterBlock(this.blockIndex + 1)
      this.step = firstAtOrAfter(this.block.offsets, offset)
    }
    if (this.lane.kind === 'control') this.restoreOrContinue(restoreAt - this.passStart)
    else this.continue()
  }

  /** After a `seek` to `travel`, also begins there the notes that were held from earlier and last `least` longer. */
  chase(travel: number, least: number): void {
    if (this.blocks.count === 0) return
    const pass = Math.floor(travel / this.length)
    const held = [pass - 1, pass].flatMap((each) => {
      if (each < pass && (each < 0 || this.direction === 'oneShot')) return []
      const offset = travel - each * this.length
      const backwards = runsBackwards(this.direction, each)
      const notes = this.blocks.heldOver?.(offset - SAME_TIME, offset + least, backwards) ?? []
      return notes.map((note) => ({ ...note, duration: note.time + note.duration - offset }))
    })
    if (held.length === 0) return
    // A one-shot whose last notes have begun has these left, and nothing after them.
    if (this.finished && pass > 0) return
    if (this.finished) this.blockIndex = this.blocks.count - 1
    this.finished = false
    // The cursor may be in the next pass already, so their offset is counted from there.
    const [start, { offsets, events }] = [travel - this.passStart, this.block]
    const left = [...new Map(held.map((note) => [note.pitch, note])).values()]
    this.block = {
      offsets: [...left.map(() => start), ...Array.from(offsets).slice(this.step)],
      events: [...left, ...Array.from(events).slice(this.step)],
    }
    this.step = 0
    this.continue()
  }

  /**
   * Goes on fading, or with a pass that it plays once, from where the cursor that it replaces was at the travel `before`.
   * A curve that has been played or drawn afresh fades afresh.
   */
  takeOver(old: LaneCursor, before: number, travel: number): void {
    const goesOnFading = old.lane.settings.fade > 0 && old.lane.times === this.lane.times
    const age = goesOnFading ? Math.max(0, old.passes.numberAt(before) - old.firstPass) : 0
    this.firstPass = this.passes.numberAt(travel) - age
    const [was, is] = [old.passes, this.passes]
    const isSameShot = was.direction === 'oneShot' && is.direction === 'oneShot' && travel === before
    if (was.isTriggered !== is.isTriggered || !(is.isTriggered || isSameShot)) return
    const began = old.struck ?? (is.isTriggered || was.speed === is.speed ? null : 0)
    if (began !== null) this.struck = travel - ((before - began) * was.speed) / is.speed
  }

  playsLike(other: LaneCursor): boolean {
    return other.direction === this.direction && sameItems(other.blocks.ingredients, this.blocks.ingredients)
  }

  advance(): void {
    if (this.next === 'event') this.step++
    if (this.hasDied) this.finished = true
    else this.continue()
  }

  private startOf(pass: number): number {
    return this.passes.startOf(pass) + (this.struck ?? 0)
  }

  private numbered(pass: number): Pass {
    return this.passes.numbered(pass, this.firstPass)
  }

  private enterPass(pass: Pass, start: number, blockIndex = 0): void {
    this.pass = pass
    this.passStart = start
    const isOver = this.direction === 'oneShot' && !this.passes.isTriggered && pass.number > 0
    this.finished = this.blocks.count === 0 || isOver
    this.hasDied = this.blocks.curve?.hasDied(pass) ?? false
    this.enterBlock(blockIndex)
  }

  private enterBlock(index: number): void {
    const { blocks, pass } = this
    this.blockIndex = index
    this.step = 0
    if (this.finished) this.block = NO_EVENTS
    else if (blocks.count > 1 || blocks.curve) this.block = blocks.read(index, pass)
    else this.block = this.onlyBlocks[Number(pass.backwards)] ??= blocks.read(0, pass)
  }

  private restoreOrContinue(offset: number): void {
    if (this.block.offsets[this.step]! <= offset + SAME_TIME) return this.continue()
    this.offset = offset
    this.next = 'restore'
  }

  private continue(): void {
    if (!this.hasEvent()) {
      if (this.blockIndex + 1 < this.blocks.count) this.enterBlock(this.blockIndex + 1)
      else if (this.passes.isTriggered) this.finished = true
      else {
        this.enterPass(this.numbered(this.pass.number + 1), this.startOf(this.pass.number + 1))
        if (this.lane.kind === 'control') return this.restoreOrContinue(0)
      }
    }
    this.next = this.hasEvent() ? 'event' : 'rest'
    this.offset = this.block.offsets[this.step] ?? (this.length * (this.blockIndex + 0.5)) / this.blocks.count
  }

  private hasEvent(): boolean {
    return this.step < this.block.offsets.length
  }
}
