import { controlName } from '../../core/midi/mapping/labels'
import { loopSpan, type Lane, type Pattern, type Span } from '../../core/model/pattern/pattern'
import { targetRange } from '../../core/model/pattern/target'
import { BUILT_IN_ONLY } from '../../core/model/sound/instruments'
import { firstAtOrAfter } from '../../core/util/numbers'
import { toFraction, type Range } from '../../core/util/range'
import type { LibraryEntry } from '../../preload/api'

const MAX_LANES = 6
const COLUMNS = 64

type Thumbnail = LibraryEntry['thumbnail']
type ThumbnailPoint = readonly [x: number, y: number]

/** Such as "4 beats · Notes, Cutoff". */
export function summarise(pattern: Pattern): string {
  const { start, end } = loopSpan(pattern)
  const length = Number((end - start).toFixed(2))
  const unit = pattern.unit === 'seconds' ? 's' : length === 1 ? 'beat' : 'beats'
  const lanes = [...new Set(pattern.lanes.map(laneName))]
  return `${length} ${unit} · ${lanes.join(', ') || 'Empty'}`
}

/** Its size does not grow with the pattern's, and it keeps the peaks. */
export function drawThumbnail(pattern: Pattern): Thumbnail {
  const span = loopSpan(pattern)
  return pattern.lanes.slice(0, MAX_LANES).flatMap((lane): Thumbnail => {
    if (lane.kind === 'data' || lane.times.length === 0) return []
    const values = lane.kind === 'notes' ? lane.pitches : lane.values
    const range = (lane.kind === 'control' && targetRange(lane.target, BUILT_IN_ONLY)) || extentOf(values)
    return [{ kind: lane.kind, points: extremes(lane.times, values, span, range) }]
  })
}

function laneName(lane: Lane): string {
  if (lane.kind === 'control') return controlName(lane.target, BUILT_IN_ONLY)
  return lane.kind === 'notes' ? 'Notes' : 'Events'
}

/** With a margin, which also puts a lane of one value in the middle. */
function extentOf(values: Float64Array): Range {
  const min = values.reduce((low, value) => Math.min(low, value))
  const max = values.reduce((high, value) => Math.max(high, value))
  const margin = (max - min) / 10 || 1
  return { min: min - margin, max: max + margin }
}

/** The lowest and the highest point of each column, in their order in time. */
function extremes(
  times: Float64Array,
  values: Float64Array,
  { start, end }: Span,
  range: Range,
): ThumbnailPoint[] {
  const points: ThumbnailPoint[] = []
  const edge = (column: number): number => firstAtOrAfter(times, start + ((end - start) * column) / COLUMNS)
  for (let column = 0; column < COLUMNS; column++) {
    const [first, last] = [edge(column), edge(column + 1)]
    if (first === last) continue
    let [low, high] = [first, first]
    for (let index = first; index < last; index++) {
      if (values[index]! < values[low]!) low = index
      if (values[index]! > values[high]!) high = index
    }
    for (const index of new Set([Math.min(low, high), Math.max(low, high)])) {
      points.push([(times[index]! - start) / (end - start), toFraction(range, values[index]!)])
    }
  }
  return points
}
