import { loopSpan, spanLength, type Span } from '../../core/model/pattern/pattern'
import { beatsPerBar } from '../../core/model/set/set'
import { isTaking } from '../slots/slot-text'
import { frameTravel } from '../state/frames'
import { selection } from '../state/selection.svelte'
import { session } from '../state/session.svelte'
import { formatPosition } from '../ui/time-text'
import { gridFor } from './grid'
import { spanWithin } from './spans'

/** In beats or seconds, like the other lengths here. */
const NARROWEST = 0.02
const FIRST_ROOM = 4
const MARGIN = 0.1
const ZOOM_WHEEL_PIXELS = 300

/** Owns the timeline's zoom and scroll: which part of the selected slot's pattern is shown. */
class Viewport {
  /** A lane's width, in CSS pixels. */
  width = $state(800)
  private chosen = $state.raw<Span | null>(null)

  readonly taking = $derived(isTaking(selection.status.phase))
  readonly unit = $derived(selection.slot.pattern?.unit ?? (selection.slot.sync > 0 ? 'beats' : 'seconds'))
  readonly bar = $derived(beatsPerBar(session.set.signature))
  // Numbers rather than spans, so that an edit which leaves them alone redraws only its own lane.
  private readonly length = $derived(
    this.taking ? this.roomForTake() : (selection.slot.pattern?.length ?? this.bar),
  )
  private readonly loopStart = $derived(selection.slot.pattern?.window?.start ?? 0)
  private readonly loopEnd = $derived(selection.slot.pattern?.window?.end ?? this.length)
  /** Where the longest lane's loop ends. */
  readonly lanesEnd = $derived.by(() => {
    const { pattern } = selection.slot
    const own = pattern?.lanes.filter((lane) => lane.settings.length) ?? []
    return Math.max(this.loopEnd, ...own.map((lane) => loopSpan(pattern!, lane).end))
  })

  readonly whole: Span = $derived({ start: 0, end: Math.max(this.length, this.lanesEnd) })
  readonly loop: Span = $derived({ start: this.loopStart, end: this.loopEnd })
  readonly view: Span = $derived.by(() => {
    if (this.chosen && !this.taking) return spanWithin(this.whole, this.chosen.start, spanLength(this.chosen))
    const margin = spanLength(this.loop) * MARGIN
    return {
      start: Math.max(0, this.loopStart - margin),
      end: Math.min(this.whole.end, this.lanesEnd + margin),
    }
  })
  readonly grid = $derived(
    gridFor(this.unit, this.bar, this.loopStart, Math.max(1, this.width) / spanLength(this.view)),
  )

  fit(): void {
    this.chosen = null
  }

  scrollTo(start: number): void {
    this.chosen = spanWithin(this.whole, start, spanLength(this.view))
  }

  /** Fixes the view before the loop window is dragged. A view that fits the loop would move under the pointer. */
  hold(): void {
    this.chosen = this.view
  }

  reveal(time: number): void {
    if (time < this.view.start || time >= this.view.end) this.scrollTo(time - spanLength(this.view) / 2)
  }

  zoom(factor: number, around = (this.view.start + this.view.end) / 2): void {
    const width = Math.max(NARROWEST, spanLength(this.view) / factor)
    const start = around - ((around - this.view.start) * width) / spanLength(this.view)
    this.chosen = spanWithin(this.whole, start, width)
  }

  /** Scrolls sideways, and zooms with Ctrl or a pinch. A plain turn is left to scroll the lanes. */
  followWheel(event: WheelEvent, around: number, zooms = event.ctrlKey || event.metaKey): void {
    const { deltaX, deltaY, shiftKey } = event
    if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) {
      this.scrollTo(this.view.start + ((deltaX || deltaY) / this.width) * spanLength(this.view))
    } else if (zooms) this.zoom(2 ** (-deltaY / ZOOM_WHEEL_PIXELS), around)
    else return
    event.preventDefault()
  }

  /** The time under the pointer, in the lane or ruler `across` which it moves. */
  timeAt(event: MouseEvent, across: Element): number {
    const { left, width } = across.getBoundingClientRect()
    return this.view.start + ((event.clientX - left) / width) * spanLength(this.view)
  }

  describe(time: number): string {
    return formatPosition(time - this.loopStart, this.unit, session.set.signature)
  }

  /** Doubles whenever the take reaches it, so that the picture holds still in between. */
  private roomForTake(): number {
    const { motion } = selection.status
    const synced = this.unit === 'beats'
    const first = synced ? selection.slot.fixedLength || 2 * this.bar : FIRST_ROOM
    if (synced && selection.slot.fixedLength) return first
    return first * 2 ** Math.max(0, Math.ceil(Math.log2((motion ? frameTravel(motion) : 0) / first)))
  }
}

export const viewport = new Viewport()
