import type { EngineContext } from '../../model/contract/context'
import type { Mapping, MappingTarget, PAGE_AXES } from '../../model/set/mapping'
import { MAX_SCENES } from '../../model/set/scene'
import { CLIP_COUNT, SLOT_COUNT } from '../../model/set/slot'
import { sameData } from '../../util/objects'
import { Signal } from '../../util/signal'
import type { Button } from './button'

/** How many slots and clips lie before those that a controller shows. */
export type PageOffset = Readonly<Record<(typeof PAGE_AXES)[number], number>>
export const FIRST_PAGE: PageOffset = { slots: 0, clips: 0 }

/** A mapping's `source.port`. */
type SourcePort = string | null

interface Shift {
  readonly controller: SourcePort
  readonly number: number
}

/** Owns what each controller shows: the shift that is held on it, and its page. */
export class Views {
  readonly shifted = new Signal()
  private shifts: readonly Shift[] = []
  private held: readonly Shift[] = []
  private readonly pages = new Map<SourcePort, PageOffset>()

  constructor(private readonly context: EngineContext) {
    context.setOpened.listen(() => this.pages.clear())
  }

  /** A shift that was latched ends with its mapping. */
  follow(mappings: readonly Mapping[]): void {
    this.shifts = mappings.flatMap(({ source, target }) =>
      target.kind === 'shift' ? { controller: source.port, number: target.number } : [],
    )
    this.held = this.held.filter((held) => this.shifts.some((shift) => sameData(shift, held)))
  }

  /** The later of two counts. A controller that has no shift button follows any other's, such as a pedal. */
  shiftOf(controller: SourcePort): number | undefined {
    const hasOwn = this.shifts.some((shift) => shift.controller === controller)
    return this.held.findLast((shift) => !hasOwn || shift.controller === controller)?.number
  }

  pageOf(controller: SourcePort): PageOffset {
    return this.pages.get(controller) ?? FIRST_PAGE
  }

  shiftButton(controller: SourcePort, number: number): Button {
    const shift = { controller, number }
    const isHeld = (): boolean => this.held.includes(shift)
    const hold = (on: boolean): void => {
      this.held = on ? [...this.held, shift] : this.held.filter((other) => other !== shift)
      this.shifted.emit()
    }
    return { press: () => hold(true), release: () => hold(false), tap: () => hold(!isHeld()), isLit: isHeld }
  }

  /** It is lit while there is a page that way. */
  pageButton(controller: SourcePort, { of, step }: Extract<MappingTarget, { kind: 'page' }>): Button {
    const next = (): number => this.pageOf(controller)[of] + step
    const isLit = (): boolean => {
      const count = of === 'slots' ? SLOT_COUNT : Math.max(CLIP_COUNT, this.context.set.scenes.length + 1)
      return next() >= 0 && (step < 0 || next() < count)
    }
    const press = (): void => {
      if (isLit()) this.pages.set(controller, { ...this.pageOf(controller), [of]: next() })
    }
    return { press, isLit }
  }
}

/** The target that lies in this one's place on that page; undefined past the last slot, clip or scene. */
export function onPage(target: MappingTarget, { slots, clips }: PageOffset): MappingTarget | undefined {
  const moved = { ...target }
  if ('slot' in moved && moved.slot !== null && (moved.slot += slots) > SLOT_COUNT) return undefined
  if (moved.kind === 'clip' && (moved.clip += clips) > CLIP_COUNT) return undefined
  if (moved.kind === 'scene' && (moved.scene += clips) > MAX_SCENES) return undefined
  return moved
}
