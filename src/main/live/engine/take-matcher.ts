import { matchingJobs } from '../../../core/model/pattern/heard-curve'
import { loopSpan, type ControlLane } from '../../../core/model/pattern/pattern'
import { declaredIn } from '../../../core/model/set/declared'
import type { KnobSet } from '../../../core/model/set/set'
import type { ClipData } from '../../../core/model/set/slot'
import type { Instruments } from '../../../core/model/sound/instruments'
import { Memo } from '../../../core/util/memo'
import type { RoomMaker } from './pacer'

/** No further match is begun after this long. */
const BATCH_SECONDS = 0.003
/** Enough for one of long takes, before V8 has optimised it. */
export const MATCHING_ROOM = 0.04

type Jobs = (() => void)[]

/** Matches every lane's takes before anyone blends them, at moments when that delays no note. */
export class TakeMatcher {
  /** What is left to do for each lane. It goes by the values, which outlast a change of the lane's settings. */
  private readonly jobs = new Memo<Float64Array, Jobs>()
  private waiting: Jobs[] = []
  private slots: KnobSet['slots'] | undefined

  constructor(private readonly host: RoomMaker) {}

  /** Does a little of what is left. Returns whether there is more. */
  work(set: KnobSet): boolean {
    const { host } = this
    if (set.slots !== this.slots) this.follow(set)
    if (this.waiting.length === 0) return false
    host.makeRoom(MATCHING_ROOM)
    const until = host.now() + BATCH_SECONDS
    do {
      const jobs = this.waiting[0]!
      if (jobs.length === 1) this.waiting.shift()
      jobs.shift()!()
    } while (this.waiting.length > 0 && host.now() < until)
    return this.waiting.length > 0
  }

  /** A copied clip shares its values, for which only one shaping is kept. So the clips that are present go first. */
  private follow(set: KnobSet): void {
    this.slots = set.slots
    const clips = [...set.slots, ...set.slots.flatMap(({ otherClips }) => Object.values(otherClips))]
    const found = new Map<Float64Array, Jobs>()
    for (const clip of clips)
      for (const lane of clip.pattern?.lanes ?? [])
        if (lane.kind === 'control' && lane.takes.length > 0 && !found.has(lane.values))
          found.set(lane.values, this.jobsOf(lane, clip, declaredIn(set)))
    this.waiting = [...found.values()].filter((jobs) => jobs.length > 0)
  }

  private jobsOf(
    lane: ControlLane,
    { pattern, closeSeam, direction }: ClipData,
    instruments: Instruments,
  ): Jobs {
    const { start, end } = loopSpan(pattern!, lane)
    const { smoothing, trigger } = lane.settings
    const ingredients = [lane.takes, start, end, smoothing, trigger, closeSeam, direction, instruments]
    return this.jobs.get(lane.values, ingredients, () =>
      matchingJobs(pattern!, lane, { closeSeam, instruments }, direction),
    )
  }
}
