import { SAME_TIME } from '../../time/timer-queue'
import { firstAtOrAfter } from '../../util/numbers'
import { addNotes, keepNotes, noteAt } from './notes'
import { leadInOf, loopSpan, type NoteLane, type Pattern } from './pattern'

// A lead-in lies at the loop's end. Before that end moves it is put on the loop's start, or the downbeat would be lost.

export function withoutLeadIn(pattern: Pattern): Pattern {
  const { unit, length, window, leadIn } = pattern
  if (!leadIn) return pattern
  const lanes = pattern.lanes.map((lane) => (lane.kind === 'notes' ? leadInOnStart(pattern, lane) : lane))
  return { unit, length, window, lanes }
}

export function leadInOnStart(pattern: Pattern, lane: NoteLane): NoteLane {
  const { times, pitches } = lane
  const { start, end } = loopSpan(pattern)
  const leadIn = leadInOf(pattern, lane)
  if (leadIn === 0) return lane
  const aheadOf = (line: number): number[] => {
    const first = firstAtOrAfter(times, line - leadIn - SAME_TIME)
    return Array.from(times.subarray(first, firstAtOrAfter(times, line)), (_, index) => first + index)
  }
  // Where the playing goes on past the loop, a note at its end may be the downbeat of what follows.
  const goesOn = times.at(-1)! >= end
  const originals = aheadOf(start)
  const [moved, dropped] = [new Set<number>(), new Set<number>()]
  for (const index of aheadOf(end)) {
    // A capture also has the note where it was played, just ahead of its window.
    const original = originals.find((other) => pitches[other] === pitches[index])
    const isCopy =
      original !== undefined && Math.abs(times[index]! - times[original]! - end + start) < SAME_TIME
    if (original !== undefined || !goesOn) moved.add(original ?? index)
    if (isCopy || !goesOn) dropped.add(index)
  }
  return addNotes(
    keepNotes(lane, (index) => !moved.has(index) && !dropped.has(index)),
    [...moved].map((index) => ({ ...noteAt(lane, index), time: start })),
  )
}
