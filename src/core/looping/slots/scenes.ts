import { onNextLine, type GridTimer } from '../../time/grid'
import type { SceneCommand } from '../../model/contract/commands'
import type { LiveState } from '../../model/contract/state'
import { beatsPerBar, MAX_SCENES, type Scene } from '../../model/set/set'
import { UserError } from '../../util/user-error'
import type { SlotBank } from './bank'
import type { SlotEnvironment } from './environment'

/** Stores which slots play, and brings that back on the bar. */
export class Scenes {
  private pending: { readonly scene: Scene; readonly timer: GridTimer } | null = null
  /** Decides which one is shown as current, when several have the same slots. */
  private lastUsed = 0

  constructor(
    private readonly bank: SlotBank,
    private readonly environment: SlotEnvironment,
  ) {
    environment.clock.stopped.listen(() => this.endWait())
  }

  get status(): LiveState['scenes'] {
    const { scenes } = this.environment.store.set
    const playing = this.playingSlots().join()
    const matches = (scene?: Scene): boolean =>
      scene?.slots
        .filter((number) => this.bank.slot(number).settings.pattern)
        .toSorted((a, b) => a - b)
        .join() === playing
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
    else this.edit('Store scene', scenes.with(index, { ...scene, slots: this.playingSlots() }))
  }

  private add(scenes: Scene[]): void {
    if (scenes.length >= MAX_SCENES)
      throw new UserError(`A set holds at most ${MAX_SCENES} scenes. Delete one first.`)
    let count = 0
    while (scenes.some((scene) => scene.name === sceneName(count))) count++
    this.lastUsed = scenes.length
    this.edit('Add scene', [...scenes, { name: sceneName(count), slots: this.playingSlots() }])
  }

  private launch(scene: Scene): void {
    const { clock, store } = this.environment
    const bar = beatsPerBar(store.set.signature)
    for (const slot of this.bank.all.filter(({ take, settings }) => settings.pattern && !take)) {
      const wanted = scene.slots.includes(slot.number)
      slot.launcher.cancel()
      if (!clock.running) slot.setPlaying(wanted)
      else if (!wanted && slot.playing) slot.launcher.onLine(bar, 'stopping', () => slot.stop())
      else {
        if (wanted && !slot.playing)
          slot.launcher.onLine(bar, 'starting', (beat) => slot.launcher.begin(beat))
        slot.setPlaying(wanted)
      }
    }
    this.endWait()
    if (clock.running) this.pending = { scene, timer: onNextLine(clock, bar, () => this.endWait()) }
    else clock.start()
  }

  private endWait(): void {
    this.pending?.timer.cancel()
    this.pending = null
  }

  private playingSlots(): number[] {
    return this.bank.all.filter((slot) => slot.settings.playing).map((slot) => slot.number)
  }

  private edit(label: string, scenes: Scene[]): void {
    this.environment.store.edit(label, { fields: { scenes } })
  }
}

/** A to Z, then A2 and so on. */
function sceneName(index: number): string {
  return String.fromCharCode(65 + (index % 26)) + (index < 26 ? '' : Math.floor(index / 26) + 1)
}
