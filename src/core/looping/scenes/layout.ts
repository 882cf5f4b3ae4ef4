// Where a scene puts its clips in time. A launch and a start from the middle of the song both ask here, and so agree.
import { cycleOf, travelAt, type Motion } from '../../model/pattern/motion'
import { clipInScene, entryInScene, startInScene, type Scene } from '../../model/set/scene'
import type { SettingTarget } from '../../model/set/scene-settings'
import { beatsPerBar, slotAtClip, type KnobSet } from '../../model/set/set'
import type { SlotData } from '../../model/set/slot'
import { modulo } from '../../util/numbers'
import type { BeatAndTime } from '../slots/alignment'
import { settingTargetOf } from './song-start'

const ROUNDING = 1e-6

export interface PlacedClip {
  readonly slot: number
  readonly clip: number
  readonly motion: Motion
  readonly muted: boolean
}

/**
 * The clips that play from `line` on, with the one that has the last word on a control at the end. One that carries on
 * undisturbed is the very object that `playing` has. The others lie against those as they did when they were stored.
 */
export function layOut(
  set: KnobSet,
  scene: Scene,
  playing: readonly PlacedClip[],
  line: BeatAndTime,
  isMuted: (slot: number) => boolean,
): PlacedClip[] {
  const wanted = [...new Set(scene.slots)]
    .sort((a, b) => a - b)
    .map((slot) => ({ slot, data: slotAtClip(set, slot, clipInScene(scene, slot)) }))
    .filter(({ data }) => data.pattern)
  const continuing = playing.filter(
    (placed) => placed.clip === clipInScene(scene, placed.slot) && !hasPlayedOut(set, placed, line),
  )
  const undisturbed = continuing.filter(({ slot, muted }) => muted === isMuted(slot))
  const beats = continuing.length > 0 ? beatsIntoScene(set, scene, continuing, line.beats) : 0
  const rankOf = ({ slot, data }: (typeof wanted)[number]): number =>
    entryInScene(scene, slot, { ...data, playing: false }).rank
  const launched = wanted
    .filter(({ slot }) => !undisturbed.some((placed) => placed.slot === slot))
    .sort((a, b) => rankOf(a) - rankOf(b))
    .map(({ slot, data }): PlacedClip => {
      const { unit } = data.pattern!
      const fresh = {
        unit,
        at: line[unit],
        travel: travelAtLine(scene, slot, data, beats),
        speed: data.speed,
      }
      const motion = continuing.find((placed) => placed.slot === slot)?.motion ?? fresh
      return { slot, clip: data.clip, motion, muted: isMuted(slot) }
    })
  return [...undisturbed, ...launched]
}

/** The controls that those clips have lanes for. */
export function loopedBy(set: KnobSet, clips: readonly PlacedClip[]): SettingTarget[] {
  return clips.flatMap(({ slot, clip }) => {
    const { pattern, destination } = slotAtClip(set, slot, clip)
    return pattern!.lanes.flatMap(
      (lane) => (lane.kind === 'control' && settingTargetOf(set, destination, lane.target)) || [],
    )
  })
}

export function travelOf({ motion }: PlacedClip, instant: BeatAndTime): number {
  return travelAt(motion, instant[motion.unit])
}

export function hasPlayedOut(set: KnobSet, placed: PlacedClip, instant: BeatAndTime): boolean {
  const { pattern, direction } = slotAtClip(set, placed.slot, placed.clip)
  return direction === 'oneShot' && travelOf(placed, instant) >= cycleOf(pattern!, direction) - ROUNDING
}

/** How far into the scene the loops that carry on will be at a line. Undefined unless one keeps to the bar. */
function beatsIntoScene(
  set: KnobSet,
  scene: Scene,
  continuing: readonly PlacedClip[],
  line: number,
): number | undefined {
  const bar = beatsPerBar(set.signature)
  const isWholeBars = (beats: number): boolean => modulo(beats + ROUNDING, bar) < 2 * ROUNDING
  const places = continuing.flatMap(({ slot, clip, motion }) => {
    const data = slotAtClip(set, slot, clip)
    const start = startInScene(scene, slot, data)
    if (!start || motion.unit !== 'beats' || data.direction === 'oneShot') return []
    const length = cycleOf(data.pattern!, data.direction) / motion.speed
    const beats = modulo((travelAt(motion, line) - start.entry) / motion.speed + ROUNDING, length)
    return isWholeBars(length) && isWholeBars(beats - ROUNDING)
      ? [{ slot, length, beats: Math.round(beats / bar) * bar }]
      : []
  })
  return places.sort((a, b) => b.length - a.length || a.slot - b.slot)[0]?.beats
}

function travelAtLine(
  scene: Scene,
  slot: number,
  data: SlotData,
  beatsIntoScene: number | undefined,
): number {
  const start = startInScene(scene, slot, data)
  if (!start || data.direction === 'oneShot') return 0
  if (data.sync > 0) return start.entry + (beatsIntoScene ?? 0) * data.speed
  // A free loop drifts against those that carry on, so there is no place that it belongs in.
  return beatsIntoScene === 0 ? start.entry : 0
}
