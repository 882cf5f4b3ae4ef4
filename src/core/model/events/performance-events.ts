import { beatAt, type ClockOrigin } from '../../time/clock'
import type { EngineEvent, EventBody } from './events'
import { Sounding } from './sounding'
import { bodyOf, numberCount } from './event-kind'
import type { Performance } from './performance'

/**
 * The events from time 0 and beat 0, all from the source 'performance'. Whatever is still held is let go at
 * `seconds`, so that even a performance cut short by a crash leaves nothing stuck.
 */
export function* performanceEvents(performance: Performance): Generator<EngineEvent, void> {
  const { kinds, times, kindIndices, numbers, seconds } = performance
  const releaseAfter = releaseFinder(performance)
  const sounding = new Sounding()
  let origin: ClockOrigin = { time: 0, beat: 0, bpm: performance.start.bpm }
  const stamp = (time: number, body: EventBody): EngineEvent => ({
    time,
    beat: beatAt(origin, time),
    from: 'performance',
    ...body,
  })

  for (let index = 0, offset = 0; index < times.length; index++) {
    const kind = kinds[kindIndices[index]!]!
    const time = times[index]!
    let body = bodyOf(kind, numbers, offset)
    offset += numberCount(kind)
    // A release is for the notes of one source, and there is only one now: it becomes their length.
    if (body.type === 'release') continue
    if (body.type === 'note' && kind.type === 'note')
      body = { ...body, duration: Math.min(body.duration, releaseAfter(index, kind.from) - time) }
    const event = stamp(time, body)
    if (body.type === 'tempo') origin = { time, beat: event.beat, bpm: body.bpm }
    sounding.observe(event)
    yield event
  }
  for (const body of sounding.midiReleases()) yield stamp(seconds, body)
}

/** Gives the time of a source's next release, or the end. Call it in order of index: each stretch is searched once. */
function releaseFinder(performance: Performance): (index: number, from: string) => number {
  const { kinds, kindIndices, times, seconds } = performance
  const nextIndex = new Map<string, number>()
  return (index, from) => {
    let next = nextIndex.get(from) ?? -1
    if (next < index) {
      const release = kinds.findIndex((kind) => kind.type === 'release' && kind.from === from)
      const found = release < 0 ? -1 : kindIndices.indexOf(release, index)
      next = found < 0 ? times.length : found
      nextIndex.set(from, next)
    }
    return times[next] ?? seconds
  }
}
