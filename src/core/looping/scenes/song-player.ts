import type { SongCommand, SongStatus } from '../../model/contract/scene-commands'
import { TICKS_PER_BEAT } from '../../model/midi/message'
import { beatsPerBar, type KnobSet } from '../../model/set/set'
import { partAfter, songBars } from '../../model/set/song'
import { lateAllowance, lineAimedAt, lineAtOrAfter } from '../../time/grid'
import { SAME_TIME, type Timer } from '../../time/timer-queue'
import { counted } from '../../util/text'
import { UserError } from '../../util/user-error'
import { stop } from '../slots/transitions'
import { launchFromMiddle } from './chase'
import type { SceneEnvironment } from './launcher'
import type { Scenes } from './scenes'
import { editSong, partAfterEdit, partNumbered } from './song-edits'

/** A part is cued this far ahead, or less in a short bar: in time for any lead-in, and between two beats. */
const CUE_BEATS = 1.9

/** A part by its index, which at the song's end is their number, and the clock's beat at which it begins, or would have. */
interface Place {
  readonly index: number
  readonly beat: number
}

interface Step {
  readonly to: Place
  readonly line: number
  /** It does not follow from the part before, so everything is put as it would be there. */
  readonly isJump: boolean
  /** A hand or a leader asked for it, so it stands through an edit. */
  readonly isAskedFor?: boolean
}

/** Owns the song's place. While the set follows the song, it launches each part's scene on its bar. */
export class SongPlayer {
  /** Null while it does not play. */
  private place: Place | null = null
  /** The step that has been cued. */
  private cued: Step | null = null
  /** The part that plays has been removed or given another scene, so this one comes at the next bar. */
  private successor: number | null = null
  private looped: number | null = null
  private leftAt: number | null = null
  /** Between the two signals of a start: the beat of the song that was asked for. */
  private startingAt: number | null = null
  private timers: Timer[] = []

  constructor(
    private readonly scenes: Scenes,
    private readonly environment: SceneEnvironment,
  ) {
    const { clock, store } = environment
    clock.starting.listen((playsFrom) => this.beforeStart(playsFrom))
    clock.started.listen(() => this.onStart())
    clock.stopped.listen(() => this.halt())
    clock.jumped.listen((fromBeat) => this.onJump(clock.beat - fromBeat))
    clock.cycled.listen((line) => this.place && this.jump(line - clock.cycledBeats, line))
    scenes.launching.listen(() => this.leave())
    store.changed.listen((before) => this.followSet(before))
  }

  get status(): SongStatus {
    const { place, looped, set } = this
    const index = place?.index ?? this.leftAt
    return {
      following: set.followsSong && set.song.length > 0,
      part: index !== null && index < set.song.length ? index + 1 : null,
      startBeat: place && place.beat - this.topOf(place.index),
      looped: looped === null ? null : looped + 1,
    }
  }

  /** The beat at which Play begins. */
  get firstBeat(): number {
    return this.status.following ? this.topOf(this.looped ?? 0) : 0
  }

  /** For a set that has just been opened. */
  open(): void {
    this.looped = null
  }

  handle(command: SongCommand): void {
    const { clock, store } = this.environment
    switch (command.type) {
      case 'song.play':
        return this.play((command.bar ?? 1) - 1)
      case 'song.follow':
        if (command.on ?? !this.status.following) return this.follow()
        if (this.cued) this.scenes.cancel()
        return this.leave()
      case 'song.return':
        this.follow()
        return clock.running ? undefined : clock.play(this.firstBeat)
      case 'song.loop':
        return this.loop(command.part)
      default: {
        const isNew = this.set.song.length === 0 || command.type === 'song.fromPerformance'
        editSong(command, store)
        // Play then plays what has just been made. Whatever is being played now is not interrupted.
        if (isNew && !clock.running) this.setFollowing(true)
      }
    }
  }

  private get set(): KnobSet {
    return this.environment.store.set
  }

  private get bar(): number {
    return beatsPerBar(this.set.signature)
  }

  private get lineOfPress(): number {
    const { clock } = this.environment
    return lineAimedAt(clock.beatAt(clock.inputTime), this.bar)
  }

  private topOf(index: number): number {
    return songBars(this.set.song, index) * this.bar
  }

  private play(bars: number): void {
    const { clock } = this.environment
    const length = songBars(this.set.song)
    if (length > 0 && bars >= length)
      throw new UserError(`The song has ${counted(length, 'bar')}, so there is no bar ${bars + 1}.`)
    this.setFollowing(true)
    if (clock.running) this.jump(bars * this.bar, this.lineOfPress)
    else clock.play(bars * this.bar)
  }

  /** It goes on from the top of the part that was left, unless an outside clock says where it is. */
  private follow(): void {
    const { clock } = this.environment
    const { following } = this.status
    this.setFollowing(true)
    if (!clock.running || (following && (this.place || this.cued))) return
    const line = this.lineOfPress
    const index =
      this.leftAt !== null && this.leftAt < this.set.song.length ? this.leftAt : (this.looped ?? 0)
    this.jump(clock.hasLeader ? line - clock.cycledBeats : this.topOf(index), line)
  }

  private leave(): void {
    const { place, leftAt } = this
    this.halt()
    this.leftAt = place?.index ?? leftAt
    this.setFollowing(false)
  }

  private loop(part: number | null | undefined): void {
    const present = this.status.part
    if (part) partNumbered(this.set, part)
    const number = part === undefined ? (this.looped === null ? present : null) : part
    this.looped = number === null ? null : number - 1
    this.planAgain()
  }

  private setFollowing(followsSong: boolean): void {
    if (followsSong && this.set.song.length === 0)
      throw new UserError('The song is empty. Add a scene to it first.')
    if (followsSong !== this.set.followsSong) this.environment.store.update({ fields: { followsSong } })
  }

  private halt(): void {
    this.clearTimers()
    this.place = this.cued = this.successor = this.leftAt = this.scenes.planned = null
  }

  /** A transport that starts for the sake of one loop does not start the song. */
  private beforeStart(playsFrom: number | null): void {
    this.halt()
    if (playsFrom === null) this.setFollowing(false)
    if (!this.status.following) return
    const { alignment, bank } = this.environment
    this.startingAt = playsFrom
    alignment.together(() => bank.all.forEach((slot) => slot.take || stop(slot)))
  }

  private onStart(): void {
    const { clock } = this.environment
    const { startingAt } = this
    if (startingAt === null) return
    this.startingAt = null
    // Link counts in to its bar, and a start may be a moment late.
    const line = clock.beat < startingAt + lateAllowance(1) ? startingAt : clock.beat
    this.jump(Math.max(0, line - (clock.hasLeader ? clock.cycledBeats : 0)), line)
  }

  private onJump(beats: number): void {
    const { clock } = this.environment
    const place = this.cued?.isAskedFor ? this.cued.to : this.place
    const isCatchingUp = beats >= 0 && beats <= lateAllowance(1) && !this.cued
    if (!place || isCatchingUp) return
    const start = clock.hasLeader ? clock.cycledBeats : place.beat - this.topOf(place.index)
    const line = Math.max(clock.beat, start)
    this.jump(line - start, line)
  }

  /** Puts that beat of the song on a line of the clock. */
  private jump(beat: number, line: number): void {
    const index = partAfter(this.set.song, (beat + SAME_TIME) / this.bar)
    this.cue({ to: { index, beat: line - beat + this.topOf(index) }, line, isJump: true, isAskedFor: true })
  }

  private plan(): void {
    const { clock } = this.environment
    const { place, successor, set, bar } = this
    this.clearTimers()
    this.scenes.planned = null
    const part = place && set.song[place.index]
    if (!place || (!part && successor === null)) return
    const end = successor === null ? place.beat + part!.bars * bar : -Infinity
    const line = lineAtOrAfter(Math.max(end, clock.beat), bar)
    const repeats = successor === null && this.looped === place.index
    const index = successor ?? (repeats ? place.index : place.index + 1)
    this.scenes.planned = { scene: set.song[index]?.scene ?? null, beat: line }
    const step = { to: { index, beat: line }, line, isJump: repeats }
    this.timers = [clock.atBeat(line - Math.min(CUE_BEATS, 0.95 * bar), () => this.cue(step))]
  }

  private planAgain(): void {
    if (this.cued?.isAskedFor) return
    if (this.cued) this.scenes.cancel()
    this.cued = null
    this.plan()
  }

  private cue(step: Step): void {
    const { clock, router } = this.environment
    const { scenes, set } = this
    const { to, line, isJump } = step
    const scene = set.song[to.index]?.scene ?? null
    const beat = this.topOf(to.index) + line - to.beat
    const instant = scenes.launcher.momentOf(line)
    const valueOf = (channel: string): number => router.channelValue(channel)
    this.clearTimers()
    this.cued = step
    scenes.planned = { scene, beat: line }
    if (scene === null) scenes.cue(null, { line: instant, clips: [], recalls: [] })
    else if (!isJump) scenes.cue(scene, scenes.launchOf(scene, line))
    else {
      this.environment.handChanges.write()
      scenes.cue(
        scene,
        launchFromMiddle(this.set, beat, instant, valueOf, clock.isLed ? clock.tempo : undefined),
      )
    }
    const tellFollowers = (): void => (isJump ? clock.moveSong(line - beat) : undefined)
    if (line <= clock.beat) {
      tellFollowers()
      return this.arrive()
    }
    this.timers = [
      // Between two ticks, so that gear which follows hears of the new position before it plays the old one.
      clock.firstAtBeat(line - 0.5 / TICKS_PER_BEAT, tellFollowers),
      clock.firstAtBeat(line, () => this.arrive()),
    ]
  }

  private arrive(): void {
    const { clock } = this.environment
    this.place = this.cued!.to
    this.cued = this.successor = this.leftAt = null
    this.plan()
    // A leader runs on, and may come back into the song.
    if (this.place.index >= this.set.song.length && !clock.hasLeader) clock.stop()
  }

  private followSet(before: KnobSet): void {
    const { set, place, cued } = this
    if (set.song === before.song && set.scenes === before.scenes && set.signature === before.signature) return
    const moved = (index: number): ReturnType<typeof partAfterEdit> => partAfterEdit(before, set, index)
    if (this.looped !== null) this.looped = moved(this.looped).isGone ? null : moved(this.looped).index
    if (this.leftAt !== null) this.leftAt = moved(this.leftAt).index
    if (!place && !cued) return
    if (set.song.length === 0) {
      if (cued) this.scenes.cancel()
      return this.leave()
    }
    if (cued) this.cued = { ...cued, to: { ...cued.to, index: moved(cued.to.index).index } }
    if (place) {
      const { index, isGone, hasNewScene } = moved(place.index)
      const successor = this.successor === null ? null : moved(this.successor).index
      this.successor = successor ?? (isGone || hasNewScene ? index : null)
      this.place = { ...place, index }
    }
    this.planAgain()
  }

  private clearTimers(): void {
    for (const timer of this.timers.splice(0)) timer.cancel()
  }
}
