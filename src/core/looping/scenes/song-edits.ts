import type { SongCommand } from '../../model/contract/scene-commands'
import { findPerformance } from '../../model/events/performance'
import { cycleOf } from '../../model/pattern/motion'
import { clipInScene, type Scene } from '../../model/set/scene'
import { sceneAfterEdit } from '../../model/set/scene-edits'
import { beatsPerBar, slotAtClip, type KnobSet } from '../../model/set/set'
import { MAX_PART_BARS, MAX_PARTS, type SongPart } from '../../model/set/song'
import type { SetStore } from '../../model/set/store'
import { clamp } from '../../util/numbers'
import { UserError } from '../../util/user-error'
import { sceneNumbered } from './scene-edits'

export type SongEdit = Exclude<
  SongCommand,
  { type: 'song.play' | 'song.loop' | 'song.follow' | 'song.return' }
>

export function partNumbered({ song }: KnobSet, number: number): SongPart {
  const part = song[number - 1]
  if (!part) throw new UserError(`The song has no part ${number}.`)
  return part
}

export function editSong(command: SongEdit, store: SetStore): void {
  const { set } = store
  const transaction = 'gesture' in command ? command.gesture : undefined
  const edit = (label: string, song: SongPart[]): void =>
    store.edit(label, { fields: { song } }, { transaction })
  if (command.type === 'song.fromPerformance') return edit('Song from performance', songOf(set, command.id))
  if (command.type === 'song.add') {
    const { scene, at = MAX_PARTS } = command
    const longest = barsOfLongestLoop(set, sceneNumbered(set, scene))
    const { bars = set.song.findLast((part) => part.scene === scene)?.bars ?? longest } = command
    if (set.song.length >= MAX_PARTS) throw new UserError(`A song has at most ${MAX_PARTS} parts.`)
    return edit('Add to song', set.song.toSpliced(at - 1, 0, { scene, bars }))
  }
  const part = partNumbered(set, command.part)
  const others = set.song.toSpliced(command.part - 1, 1)
  if (command.type === 'song.remove') return edit('Remove from song', others)
  if (command.type === 'song.move') return edit('Move in song', others.toSpliced(command.to - 1, 0, part))
  const { scene = part.scene, bars = part.bars } = command
  sceneNumbered(set, scene)
  edit('Change song', set.song.with(command.part - 1, { scene, bars }))
}

/** Where the part with that index is after an edit, or its undoing. For one that has gone, it is the next that is left. */
export function partAfterEdit(
  before: KnobSet,
  after: KnobSet,
  index: number,
): { readonly index: number; readonly isGone?: boolean; readonly hasNewScene?: boolean } {
  const part = before.song[index]
  if (!part) return { index: after.song.length }
  const scene = sceneAfterEdit(before.scenes, after.scenes, part.scene)
  let found = after.song.indexOf(part)
  if (found < 0 && after.song.length === before.song.length) found = index
  else if (found < 0 && after.scenes !== before.scenes) {
    // Every part has been renumbered, and only those of one scene have come or gone.
    const earlier = before.song.slice(0, index).filter((other) => other.scene === part.scene).length
    found = after.song.flatMap((other, place) => (other.scene === scene ? place : []))[earlier] ?? -1
  }
  if (found >= 0) return { index: found, hasNewScene: after.song[found]!.scene !== scene }
  return { index: partAfterEdit(before, after, index + 1).index, isGone: true }
}

function songOf(set: KnobSet, id: number): SongPart[] {
  const { name, song = [] } = findPerformance(set.performances, id)
  const parts = song.filter(({ scene }) => scene <= set.scenes.length)
  if (parts.length === 0) throw new UserError(`No scene played in “${name}”, so it cannot become the song.`)
  if (parts.length > MAX_PARTS)
    throw new UserError(
      `“${name}” has ${parts.length} changes of scene, and a song has at most ${MAX_PARTS} parts.`,
    )
  return parts.map(({ scene, bars }) => ({ scene, bars: Math.min(bars, MAX_PART_BARS) }))
}

/** At least four, so that a part of short loops is a phrase. */
function barsOfLongestLoop(set: KnobSet, scene: Scene): number {
  const beats = scene.slots.map((slot) => {
    const { pattern, direction, speed } = slotAtClip(set, slot, clipInScene(scene, slot))
    const length = pattern ? cycleOf(pattern, direction) / speed : 0
    return pattern?.unit === 'seconds' ? (length * (scene.tempo ?? set.tempo)) / 60 : length
  })
  return clamp(Math.ceil(Math.max(0, ...beats) / beatsPerBar(set.signature) - 1e-6), 4, MAX_PART_BARS)
}
