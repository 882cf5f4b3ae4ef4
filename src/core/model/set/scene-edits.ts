// Keeps scenes, and whatever names them, right when the things that they name are moved.
import { sameItems } from '../../util/objects'
import type { Performance } from '../events/performance'
import { counterpartOf } from '../pattern/move-gestures'
import type { InstrumentSettings } from '../sound/instruments'
import type { Scene } from './scene'
import { mapSettings, type Setting } from './scene-settings'
import type { KnobSet } from './set'
import type { SongPart } from './song'

/** The set's scenes in a new order, given by their old numbers. What names one follows it, or goes with it. */
export function withScenesInOrder(set: KnobSet, order: readonly number[]): Partial<KnobSet> {
  const moved = (scene: number): number => order.indexOf(scene) + 1
  const morph = set.morph && { from: moved(set.morph.from), to: moved(set.morph.to) }
  const performances = set.performances.map((performance) => withScenesRenumbered(performance, moved))
  return {
    scenes: order.map((scene) => set.scenes[scene - 1]!),
    song: renumbered(set.song, moved),
    morph: morph && morph.from > 0 && morph.to > 0 ? morph : null,
    ...(!sameItems(performances, set.performances) && { performances }),
  }
}

/** `moved` gives 0 for a scene that has gone, and its parts go too. */
export function renumbered(song: readonly SongPart[], moved: (scene: number) => number): SongPart[] {
  return song.map((part) => ({ ...part, scene: moved(part.scene) })).filter(({ scene }) => scene > 0)
}

/** The same object, if none of its scenes has moved. */
export function withScenesRenumbered(
  performance: Performance,
  moved: (scene: number) => number,
): Performance {
  const { song = [] } = performance
  const isSame = song.every(({ scene }) => moved(scene) === scene)
  return isSame ? performance : { ...performance, song: renumbered(song, moved) }
}

/** The number that a scene has after an edit, or its undoing; 0 if it has gone. */
export function sceneAfterEdit(before: readonly Scene[], after: readonly Scene[], number: number): number {
  const index = after.indexOf(before[number - 1]!)
  return index < 0 && after.length === before.length ? number : index + 1
}

export function withSlotsMoved(scene: Scene, moved: (slot: number) => number): Scene {
  return { ...mapSettings(scene, movingMutes(moved)), slots: scene.slots.map(moved) }
}

export function movingMutes(moved: (slot: number) => number): (setting: Setting) => Setting {
  return (setting) => {
    const { target } = setting
    return target.kind === 'mute' ? { ...setting, target: { ...target, slot: moved(target.slot) } } : setting
  }
}

/** What the scenes hold of one instrument goes to another that takes its place, or with none, is dropped. */
export function withSceneValuesMoved(
  set: KnobSet,
  from: InstrumentSettings,
  to?: InstrumentSettings,
): KnobSet {
  const move = (setting: Setting): Setting | undefined => {
    const { target, value } = setting
    if (target.kind !== 'channel' || !counterpartOf(target.name, from, from)) return setting
    const moved = to && counterpartOf(target.name, from, to)
    if (!to) return undefined
    return moved ? { target: { ...target, name: moved.name }, value: moved.convert(value) } : setting
  }
  const scenes = set.scenes.map((scene) => mapSettings(scene, move))
  return sameItems(scenes, set.scenes) ? set : { ...set, scenes }
}
