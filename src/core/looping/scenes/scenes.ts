import { lineAimedAt, onNextLine, type GridTimer } from '../../time/grid'
import type { SceneCommand, SceneStatus } from '../../model/contract/scene-commands'
import { holdsOnlyKnobLoops } from '../../model/pattern/lanes'
import { cycleOf, travelAt } from '../../model/pattern/motion'
import { entryInScene, startInScene, type Scene } from '../../model/set/scene'
import { beatsPerBar, type KnobSet } from '../../model/set/set'
import { modulo } from '../../util/numbers'
import type { SlotBank } from '../slots/bank'
import { carryOn, cueOn } from '../slots/cues'
import { motionFrom, plan } from '../slots/placement'
import type { Slot, SlotEnvironment } from '../slots/slot'
import { stop } from '../slots/transitions'
import { editScenes, nameForNewScene, sceneNumbered } from './scene-edits'

/** Owns the commands for scenes, which store the slots that play and bring them back on the bar. */
export class Scenes {
  /** The index of the scene that was last launched or stored. Until there is one, the first that fits what plays. */
  private present: number | null = null
  /** While that waits for its bar: the one that is still heard. */
  private waiting: { leaving: number | null; readonly timer: GridTimer } | null = null

  constructor(
    private readonly bank: SlotBank,
    private readonly environment: SlotEnvironment,
  ) {
    environment.clock.stopped.listen(() => this.endWait())
    environment.store.changed.listen((before) => this.followSet(before))
    this.open()
  }

  get status(): SceneStatus {
    const { present, waiting } = this
    const current = waiting ? waiting.leaving : present
    const numberOf = (index: number | null): number | null => (index === null ? null : index + 1)
    return {
      current: numberOf(current),
      changed: current !== null && !this.isPlaying(this.environment.store.set.scenes[current]),
      pending: waiting && numberOf(present),
      next: waiting && { scene: numberOf(present), beat: waiting.timer.beat },
      held: null,
    }
  }

  /** For a set that has just been opened. */
  open(): void {
    const index = this.environment.store.set.scenes.findIndex((scene) => this.isPlaying(scene))
    this.present = index < 0 ? null : index
  }

  handle(command: SceneCommand): void {
    const { store } = this.environment
    const { scenes } = store.set
    if (command.type === 'scene.add') return this.add(scenes)
    if (command.type === 'scene.hold') return
    if (command.type !== 'scene.launch' && command.type !== 'scene.store') return editScenes(command, store)
    const index = command.scene - 1
    const scene = sceneNumbered(store.set, command.scene)
    if (command.type === 'scene.launch') return this.launch(scene, index)
    this.edit('Store scene', scenes.with(index, { ...scene, ...this.playingNow() }))
    this.arriveAt(index)
  }

  private add(scenes: Scene[]): void {
    this.edit('Add scene', [
      ...scenes,
      { name: nameForNewScene(this.environment.store.set), ...this.playingNow() },
    ])
    this.arriveAt(scenes.length)
  }

  /** A scene that waits for its bar still comes. */
  private arriveAt(index: number): void {
    if (this.waiting) this.waiting.leaving = index
    else this.present = index
  }

  /** Launching the present scene again leaves alone the knob loops that have been made in it. */
  private launch(scene: Scene, index: number): void {
    const { clock, store } = this.environment
    const isAgain = index === this.present
    const leaving = this.waiting ? this.waiting.leaving : this.present
    const playsOn = ({ playing, number, settings }: Slot): boolean =>
      isAgain && playing && holdsOnlyKnobLoops(settings.pattern!) && !this.isInAnyScene(number)
    const line = lineAimedAt(clock.beatAt(clock.inputTime), beatsPerBar(store.set.signature))
    cueScene(
      scene,
      this.bank.all.filter((slot) => !playsOn(slot)),
      line,
      this.environment,
    )
    this.present = index
    this.endWait()
    if (!clock.running) clock.start()
    else if (line >= clock.beat) this.wait(leaving)
  }

  private followSet({ scenes: old, signature }: KnobSet): void {
    const { set } = this.environment.store
    if (set.scenes.length !== old.length) {
      const moved = (index: number | null): number | null => {
        const found = set.scenes.findIndex((scene) => index !== null && scene === old[index])
        return found < 0 ? null : found
      }
      this.present = moved(this.present)
      if (this.waiting) this.waiting.leaving = moved(this.waiting.leaving)
    }
    if (this.present === null) {
      this.endWait()
      this.open()
    } else if (this.waiting && signature !== set.signature) this.wait(this.waiting.leaving)
  }

  /** Whether its slots play, and no others. A one-shot is still a part of it once it has played out. */
  private isPlaying(scene: Scene | undefined): boolean {
    return this.bank.all.every(({ number, settings, cue, playing }) => {
      const isOn = settings.playing && !(this.waiting && cue && !playing)
      if (!settings.pattern || !scene?.slots.includes(number)) return !isOn
      return isOn || settings.direction === 'oneShot'
    })
  }

  private isInAnyScene(slot: number): boolean {
    return this.environment.store.set.scenes.some(({ slots }) => slots.includes(slot))
  }

  private wait(leaving: number | null): void {
    const { clock, store } = this.environment
    this.endWait()
    const timer = onNextLine(clock, beatsPerBar(store.set.signature), () => this.endWait())
    this.waiting = { leaving, timer }
  }

  private endWait(): void {
    this.waiting?.timer.cancel()
    this.waiting = null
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

/** Cues the slots of a scene for a bar line, or for Play, lying against each other as they did when it was stored. */
function cueScene(scene: Scene, all: readonly Slot[], line: number, environment: SlotEnvironment): void {
  const { clock, store, alignment } = environment
  const bar = beatsPerBar(store.set.signature)
  const slots = all.filter((slot) => slot.settings.pattern && !slot.take)
  const startOf = (slot: Slot): { entry: number; rank: number } =>
    entryInScene(scene, slot.number, slot.settings)
  const wanted = slots
    .filter(({ number }) => scene.slots.includes(number))
    .sort((a, b) => startOf(a).rank - startOf(b).rank)
  const continuing = wanted.filter((slot) => slot.playing && !slot.cue?.load)
  alignment.together(() => {
    for (const slot of continuing) carryOn(slot)
    const beats = beatsIntoScene(scene, continuing, line, bar)
    for (const slot of slots.filter((each) => !wanted.includes(each))) {
      if (slot.playing || slot.cue?.load) cueOn(slot, 'bar', { plays: false })
      else stop(slot)
    }
    for (const slot of wanted.filter((each) => !continuing.includes(each))) {
      if (clock.running)
        cueOn(slot, 'bar', { travel: travelAtLine(scene, slot, continuing.length > 0 ? beats : 0) })
      else {
        slot.update({ playing: true })
        plan(slot, motionFrom(slot, 0, startOf(slot).entry))
      }
    }
  })
}

/** How far into the scene the loops that carry on will be at a line. Undefined unless one keeps to the bar. */
function beatsIntoScene(
  scene: Scene,
  continuing: readonly Slot[],
  line: number,
  bar: number,
): number | undefined {
  const isWholeBars = (beats: number): boolean => modulo(beats + 1e-6, bar) < 2e-6
  const places = continuing.flatMap(({ number, settings, status: { motion } }) => {
    const start = startInScene(scene, number, settings)
    if (!start || motion?.unit !== 'beats' || settings.direction === 'oneShot') return []
    const length = cycleOf(settings.pattern!, settings.direction) / motion.speed
    const beats = modulo((travelAt(motion, line) - start.entry) / motion.speed + 1e-6, length)
    return isWholeBars(length) && isWholeBars(beats - 1e-6)
      ? [{ length, beats: Math.round(beats / bar) * bar }]
      : []
  })
  return places.sort((a, b) => b.length - a.length)[0]?.beats
}

function travelAtLine(scene: Scene, { number, settings }: Slot, beatsIntoScene: number | undefined): number {
  const start = startInScene(scene, number, settings)
  if (!start || settings.direction === 'oneShot') return 0
  if (settings.sync > 0) return start.entry + (beatsIntoScene ?? 0) * settings.speed
  // A free loop drifts against those that carry on, so there is no place that it belongs in.
  return beatsIntoScene === 0 ? start.entry : 0
}
