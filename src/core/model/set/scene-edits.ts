// Changes to scenes, and to everything that names a scene by its number.
import { withoutUndefined } from '../../util/objects'
import { isMidiControl, targetKey, type ControlTarget } from '../pattern/target'
import { sceneValues, type Scene, type SceneSettings, type SceneValue } from './scene'
import type { KnobSet } from './set'

type SceneFields = Pick<KnobSet, 'scenes' | 'song' | 'morph'>

/** The set's scenes in a new order, given by their old numbers. What names one follows it, or goes with it. */
export function withScenesInOrder(set: KnobSet, order: readonly number[]): SceneFields {
  const moved = (scene: number): number => order.indexOf(scene) + 1
  const morph = set.morph && { from: moved(set.morph.from), to: moved(set.morph.to) }
  return {
    scenes: order.map((scene) => set.scenes[scene - 1]!),
    song: set.song.map((part) => ({ ...part, scene: moved(part.scene) })).filter(({ scene }) => scene > 0),
    morph: morph && morph.from > 0 && morph.to > 0 ? morph : null,
  }
}

/** With all that `added` holds, which takes the place of what was held for the same thing. */
export function withSettings<Holder extends SceneSettings>(holder: Holder, added: SceneSettings): Holder {
  const values = new Map(
    [...sceneValues(holder), ...sceneValues(added)].map((each) => [targetKey(each.target), each]),
  )
  const mutes = new Map([...(holder.mutes ?? []), ...(added.mutes ?? [])].map((each) => [each.slot, each]))
  return holding(holder, [...values.values()], [...mutes.values()], added.tempo ?? holder.tempo)
}

export function withoutValues<Holder extends SceneSettings>(
  holder: Holder,
  isDropped: (target: ControlTarget) => boolean,
): Holder {
  const kept = sceneValues(holder).filter(({ target }) => !isDropped(target))
  return holding(holder, kept, holder.mutes, holder.tempo)
}

export function withoutMute(scene: Scene, number: number): Scene {
  const mutes = scene.mutes?.filter(({ slot }) => slot !== number)
  return holding(scene, sceneValues(scene), mutes, scene.tempo)
}

/** The opposite of `sceneValues`. Nothing that is empty is listed. */
export function settingsOf(
  all: readonly SceneValue[],
  mutes?: SceneSettings['mutes'],
  tempo?: number,
): SceneSettings {
  const channels = all.flatMap(({ target, value }) =>
    target.kind === 'channel' ? [[target.name, value]] : [],
  )
  const controls = all.flatMap(({ target, value }) => (isMidiControl(target) ? [{ target, value }] : []))
  return withoutUndefined({
    values: channels.length > 0 ? Object.fromEntries(channels) : undefined,
    controls: controls.length > 0 ? controls : undefined,
    mutes: mutes?.length ? mutes : undefined,
    tempo,
  })
}

function holding<Holder extends SceneSettings>(
  holder: Holder,
  ...settings: Parameters<typeof settingsOf>
): Holder {
  const none = { values: undefined, controls: undefined, mutes: undefined, tempo: undefined }
  return withoutUndefined({ ...holder, ...none, ...settingsOf(...settings) }) as Holder
}
