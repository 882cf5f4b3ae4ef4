import { onNextLine, type GridTimer } from '../../time/grid'
import type { SceneCommand } from '../../model/contract/commands'
import type { LiveState } from '../../model/contract/state'
import { MAX_SCENES, type Scene } from '../../model/set/scene'
import { beatsPerBar } from '../../model/set/set'
import { UserError } from '../../util/user-error'
import type { SlotBank } from './bank'
import type { LoopEnvironment } from './environment'
import { cueScene } from './scene-launch'

/** Owns the commands for scenes, which store the slots that play and bring them back on the bar. */
export class Scenes {
  private pending: { readonly scene: Scene; readonly timer: GridTimer } | null = null
  /** Decides which one is shown as current, when several have the same slots. */
  private lastUsed = 0

  constructor(
    private readonly bank: SlotBank,
    private readonly environment: LoopEnvironment,
  ) {
    environment.clock.stopped.listen(() => this.endWait())
    environment.store.changed.listen(({ signature }) => {
      if (this.pending && signature !== environment.store.set.signature) this.wait(this.pending.scene)
    })
  }

  get status(): LiveState['scenes'] {
    const { scenes } = this.environment.store.set
    const matches = (scene?: Scene): boolean =>
      scene !== undefined &&
      this.bank.all.every(
        ({ number, settings }) =>
          settings.playing === (settings.pattern !== null && scene.slots.includes(number)),
      )
    const current = matches(scenes[this.lastUsed]) ? this.lastUsed : scenes.findIndex(matches)
    return {
      current: current + 1 || null,
      pending: (this.pending && scenes.indexOf(this.pending.scene) + 1) || null,
    }
  }

  handle(command: SceneCommand): void {
    const { scenes } = this.environment.store.set
    if (command.type === 'scene.add') return this.add(scenes)
    const index = command.scene - 1
    const scene = scenes[index]
    if (!scene) throw new UserError(`There is no scene ${command.scene}. Add one with + above the slots.`)
    if (command.type === 'scene.rename')
      return this.edit('Rename scene', scenes.with(index, { ...scene, name: command.name }))
    if (command.type === 'scene.delete') return this.edit('Delete scene', scenes.toSpliced(index, 1))
    this.lastUsed = index
    if (command.type === 'scene.launch') this.launch(scene)
    else this.edit('Store scene', scenes.with(index, { ...scene, ...this.playingNow() }))
  }

  private add(scenes: Scene[]): void {
    if (scenes.length >= MAX_SCENES)
      throw new UserError(`A set holds at most ${MAX_SCENES} scenes. Delete one first.`)
    let count = 0
    while (scenes.some((scene) => scene.name === sceneName(count))) count++
    this.lastUsed = scenes.length
    this.edit('Add scene', [...scenes, { name: sceneName(count), ...this.playingNow() }])
  }

  private launch(scene: Scene): void {
    const { clock } = this.environment
    cueScene(scene, this.bank.all, this.environment)
    if (clock.running) this.wait(scene)
    else clock.start()
  }

  private wait(scene: Scene): void {
    const { clock, store } = this.environment
    this.endWait()
    this.pending = { scene, timer: onNextLine(clock, beatsPerBar(store.set.signature), () => this.endWait()) }
  }

  private endWait(): void {
    this.pending?.timer.cancel()
    this.pending = null
  }

  private playingNow(): Omit<Scene, 'name'> {
    const playing = this.bank.all.filter(({ settings }) => settings.playing)
    return {
      slots: playing.map(({ number }) => number),
      starts: playing.map(({ settings: { entry, rank, serial } }) => ({ entry, rank, serial })),
    }
  }

  private edit(label: string, scenes: Scene[]): void {
    this.environment.store.edit(label, { fields: { scenes } })
  }
}

/** A to Z, then A2 and so on. */
function sceneName(index: number): string {
  return String.fromCharCode(65 + (index % 26)) + (index < 26 ? '' : Math.floor(index / 26) + 1)
}
