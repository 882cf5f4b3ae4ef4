import { SAME_TIME } from '../../time/timer-queue'
import { interpolate } from '../../util/numbers'
import { retimeNotes } from './notes'
import type { NoteLane, Span } from './pattern'

interface Grid {
  /** In the pattern's unit. */
  readonly step: number
  readonly strength: number
  readonly swing: number
}

/** Pulls the notes in `span` towards a grid that starts with it. Their lengths stay. */
export function quantiseNotes(lane: NoteLane, span: Span, { step, strength, swing }: Grid): NoteLane {
  const length = span.end - span.start
  const offBeat = step * (1 + swing / 2)
  return retimeNotes(lane, (time) => {
    if (time < span.start || time >= span.end) return time
    const offset = time - span.start
    const pair = Math.floor(offset / (2 * step)) * 2 * step
    // The nearest straight step decides, so that swing never moves a note onto its neighbour's step.
    const line = pair + [0, offBeat, 2 * step][Math.round((offset - pair) / step)]!
    const moved = interpolate(offset, Math.min(line, length), strength)
    return span.start + (moved > length - SAME_TIME ? 0 : moved)
  })
}
