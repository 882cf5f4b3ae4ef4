import type { SceneCommand } from '../../model/contract/scene-commands'
import { targetRange } from '../../model/pattern/target'
import { declaredIn } from '../../model/set/declared'
import { MAX_SCENES, type Scene } from '../../model/set/scene'
import { withScenesInOrder } from '../../model/set/scene-edits'
import {
  mapSettings,
  settingKey,
  withSettingsAdded,
  type SettingTarget,
} from '../../model/set/scene-settings'
import type { KnobSet } from '../../model/set/set'
import type { SetStore } from '../../model/set/store'
import { withoutUndefined } from '../../util/objects'
import { fitToRange } from '../../util/range'
import { UserError } from '../../util/user-error'

export type SceneEdit = Exclude<
  SceneCommand,
  { type: 'scene.add' | 'scene.store' | 'scene.hold' | 'scene.launch' }
>

export function sceneNumbered({ scenes }: KnobSet, number: number): Scene {
  const scene = scenes[number - 1]
  if (!scene) throw new UserError(`There is no scene ${number}. Add one with + above the slots.`)
  return scene
}

/** The first of A to Z, then A2 and so on, that no scene has. */
export function nameForNewScene({ scenes }: KnobSet): string {
  if (scenes.length >= MAX_SCENES)
    throw new UserError(`A set holds at most ${MAX_SCENES} scenes. Delete one first.`)
  for (let index = 0; ; index++) {
    const name = String.fromCharCode(65 + (index % 26)) + (index < 26 ? '' : Math.floor(index / 26) + 1)
    if (!scenes.some((scene) => scene.name === name)) return name
  }
}

/** The commands that change what is stored, and nothing that is heard. */
export function editScenes(command: SceneEdit, store: SetStore): void {
  const { set } = store
  if (command.type === 'scene.morph') {
    for (const number of Object.values(command.morph ?? {})) sceneNumbered(set, number)
    return store.edit('Morph', { fields: { morph: command.morph } })
  }
  const index = command.scene - 1
  const scene = sceneNumbered(set, command.scene)
  const others = set.scenes.map((_, each) => each + 1).toSpliced(index, 1)
  const replace = (label: string, edited: Scene): void => {
    const transaction = 'gesture' in command ? command.gesture : undefined
    store.edit(label, { fields: { scenes: set.scenes.with(index, edited) } }, { transaction })
  }
  const hold = (target: SettingTarget, value: number | null): void => {
    if (value !== null) return replace('Store in scene', withSettingsAdded(scene, [{ target, value }]))
    const key = settingKey(target)
    const rest = mapSettings(scene, (setting) => (settingKey(setting.target) === key ? undefined : setting))
    if (rest !== scene) replace('Drop from scene', rest)
  }
  switch (command.type) {
    case 'scene.rename':
      return replace('Rename scene', { ...scene, name: command.name })
    case 'scene.delete':
      return store.edit('Delete scene', { fields: withScenesInOrder(set, others) })
    case 'scene.move': {
      const order = others.toSpliced(command.to - 1, 0, command.scene)
      return store.edit('Move scene', { fields: withScenesInOrder(set, order) })
    }
    case 'scene.duplicate': {
      const scenes = [...set.scenes, { ...scene, name: nameForNewScene(set) }]
      return store.edit('Duplicate scene', { fields: { scenes } })
    }
    case 'scene.update': {
      const { glide = scene.glide, tempo = scene.tempo } = command
      return replace(
        'Change scene',
        withoutUndefined({ ...scene, glide, tempo: tempo ?? undefined }) as Scene,
      )
    }
    case 'scene.value': {
      const { target, value } = command
      const range = targetRange(target, declaredIn(set))
      return hold(target, value === null ? null : fitToRange(range, value))
    }
    case 'scene.mute':
      return hold({ kind: 'mute', slot: command.slot }, command.muted === null ? null : Number(command.muted))
  }
}
