import type { SceneCommand, SceneStatus } from '../../model/contract/scene-commands'
import { holdsOnlyKnobLoops } from '../../model/pattern/lanes'
import { clipAt } from '../../model/set/clips'
import { clipInScene, entryInScene, muteInScene, type Scene } from '../../model/set/scene'
import { sceneAfterEdit } from '../../model/set/scene-edits'
import { settingKey, settingsIn, withSettingsAdded, type Setting } from '../../model/set/scene-settings'
import { beatsPerBar, slotAtClip, type KnobSet } from '../../model/set/set'
import { lineAimedAt } from '../../time/grid'
import { withoutUndefined } from '../../util/objects'
import { Signal } from '../../util/signal'
import type { Slot } from '../slots/slot'
import { beneathLoops, Launcher, type Launch, type SceneEnvironment } from './launcher'
import { layOut, loopedBy, type PlacedClip } from './layout'
import { editScenes, nameForNewScene, sceneNumbered } from './scene-edits'

/** Owns which scene plays and which waits for its bar, and takes the commands that store and launch them. */
export class Scenes {
  /** A hand or the script is about to launch one. */
  readonly launching = new Signal()
  readonly launcher: Launcher
  /** What the song will launch, until that is cued. */
  planned: SceneStatus['next'] = null
  /** The one that was last launched or stored. Until there is one, the first that fits what plays. */
  private current: number | null = null
  private pending: number | null = null

  constructor(private readonly environment: SceneEnvironment) {
    this.launcher = new Launcher(environment)
    environment.store.changed.listen((before) => this.followSet(before))
    this.findCurrent()
  }

  get status(): SceneStatus {
    const { current, pending } = this
    return {
      current,
      changed: current !== null && !this.isPlaying(this.environment.store.set.scenes[current - 1]!),
      pending,
      next: pending === null ? this.planned : { scene: pending, beat: this.launcher.line! },
      held: this.environment.handChanges.heldScene,
    }
  }

  /** For a set that has just been opened. */
  open(): void {
    this.launcher.endTempoGlide()
    this.environment.handChanges.open()
    this.findCurrent()
  }

  handle(command: SceneCommand): void {
    const { store, handChanges } = this.environment
    switch (command.type) {
      case 'scene.add':
        return this.store('Add scene', store.set.scenes.length + 1, command.changes)
      case 'scene.store':
        sceneNumbered(store.set, command.scene)
        return this.store('Store scene', command.scene, command.changes)
      case 'scene.launch':
        return this.launchByHand(command.scene)
      case 'scene.hold': {
        const isHeld = handChanges.heldScene === command.scene
        if (isHeld === (command.on ?? !isHeld)) return
        if (!isHeld) sceneNumbered(store.set, command.scene)
        return handChanges.holdScene(isHeld ? null : command.scene)
      }
      default:
        return editScenes(command, store)
    }
  }

  /** A scene as it follows what plays now. */
  launchOf(number: number, beat: number): Launch {
    const { store, bank } = this.environment
    const { set } = store
    const scene = sceneNumbered(set, number)
    const line = this.launcher.momentOf(beat)
    const playing = bank.all.flatMap(({ number: slot, playing, cue, settings: { clip, muted }, looper }) =>
      playing && !cue?.load ? [{ slot, clip, muted, motion: looper.player.motion! }] : [],
    )
    const isMuted = (slot: number): boolean => muteInScene(scene, slot) ?? set.slots[slot - 1]!.muted
    const clips = layOut(set, scene, playing, line, isMuted)
    const [settings, beats] = [settingsIn(scene), scene.glide ?? 0]
    const looped = new Set(beats > 0 ? [] : loopedBy(set, clips).map(settingKey))
    const isLooped = ({ target }: Setting): boolean => looped.has(settingKey(target))
    const free = settings.filter((setting) => !isLooped(setting))
    return {
      line,
      clips,
      recalls: [{ settings: free, beats, elapsed: 0 }, beneathLoops(settings.filter(isLooped))],
    }
  }

  /** With null for the scene, the one that plays stays the current one. */
  cue(scene: number | null, launch: Launch): void {
    this.pending = scene
    this.launcher.cue(launch, () => {
      this.current = this.pending ?? this.current
      this.pending = null
    })
  }

  cancel(): void {
    this.pending = null
    this.launcher.cancel()
  }

  /** Launching the present scene again leaves alone the knob loops that have been made in it. */
  private launchByHand(number: number): void {
    const { clock, store, bank } = this.environment
    const scene = sceneNumbered(store.set, number)
    this.launching.emit()
    const { set } = store
    const isAgain = number === (this.pending ?? this.current)
    const playsOn = ({ playing, number: slot, settings }: Slot): boolean =>
      isAgain &&
      playing &&
      holdsOnlyKnobLoops(settings.pattern!) &&
      !set.scenes.some(({ slots }) => slots.includes(slot))
    const withPlay = (placed: PlacedClip): PlacedClip => {
      const { entry } = entryInScene(scene, placed.slot, slotAtClip(set, placed.slot, placed.clip))
      return { ...placed, motion: { ...placed.motion, travel: entry } }
    }
    const line = clock.running ? lineAimedAt(clock.beatAt(clock.inputTime), beatsPerBar(set.signature)) : 0
    const launch = this.launchOf(number, line)
    const clips = clock.running ? launch.clips : launch.clips.map(withPlay)
    this.cue(number, { ...launch, clips, spared: bank.all.filter(playsOn) })
  }

  /** A scene that waits for its bar still comes. */
  private store(label: string, number: number, withChanges = false): void {
    const { store, handChanges } = this.environment
    const name = store.set.scenes[number - 1]?.name ?? nameForNewScene(store.set)
    const changes = withChanges ? handChanges.takeAll() : []
    const { scenes } = store.set
    const scene = withSettingsAdded(
      withoutUndefined({ ...scenes[number - 1], name, ...this.playingNow() }),
      changes,
    )
    store.edit(label, { fields: { scenes: scenes.toSpliced(number - 1, 1, scene) } })
    this.current = number
  }

  private followSet(before: KnobSet): void {
    const { scenes } = this.environment.store.set
    if (scenes !== before.scenes) {
      const moved = (scene: number | null): number | null =>
        (scene && sceneAfterEdit(before.scenes, scenes, scene)) || null
      ;[this.current, this.pending] = [moved(this.current), moved(this.pending)]
    }
    if (this.current === null && this.pending === null) this.findCurrent()
  }

  private findCurrent(): void {
    this.current = this.environment.store.set.scenes.findIndex((scene) => this.isPlaying(scene)) + 1 || null
  }

  /** Whether its clips play, and no others. A one-shot is still a part of it once it has played out. */
  private isPlaying(scene: Scene): boolean {
    const { bank, store } = this.environment
    return bank.all.every(({ number, settings, cue, playing }) => {
      const isOn = settings.playing && !(this.pending && cue && !playing)
      const clip = clipInScene(scene, number)
      const wanted = clip === undefined ? undefined : clipAt(store.set.slots[number - 1]!, clip)
      if (!wanted?.pattern) return !isOn
      return isOn ? settings.clip === clip : wanted.direction === 'oneShot'
    })
  }

  private playingNow(): Pick<Scene, 'slots' | 'clips' | 'starts'> {
    const playing = this.environment.bank.all.filter(({ settings }) => settings.playing)
    const clips = playing.map(({ settings, cue }) => cue?.clip ?? settings.clip)
    return {
      slots: playing.map(({ number }) => number),
      clips: clips.some((clip) => clip > 1) ? clips : undefined,
      starts: playing.map(({ settings }, index) => {
        const { entry, serial } = clipAt(settings, clips[index]!)
        return { entry, rank: settings.rank, serial }
      }),
    }
  }
}
