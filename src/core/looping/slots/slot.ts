import type { Notice, SlotPhase, SlotStatus } from '../../model/contract/state'
import type { Playhead } from '../../model/pattern/motion'
import type { Pattern } from '../../model/pattern/pattern'
import type { ControlTarget } from '../../model/pattern/target'
import { hasOtherClips } from '../../model/set/clips'
import type { LoopId } from '../../model/set/history'
import { slotAtClip } from '../../model/set/set'
import { isAudible, type SlotData } from '../../model/set/slot'
import type { Change, SetStore } from '../../model/set/store'
import type { Clock } from '../../time/clock'
import type { Timer } from '../../time/timer-queue'
import type { Json } from '../../util/objects'
import { Signal } from '../../util/signal'
import type { Looper } from '../looper/looper'
import type { OverdubStep } from '../looper/overdub'
import { travelNow } from '../looper/playhead'
import type { Take } from '../looper/take'
import type { Ranks } from '../router/control'
import { LaneTargets } from '../router/lane-targets'
import { routeTo, sameRoute, type Route } from '../router/route'
import type { Router } from '../router/router'
import type { SlotOutput } from '../router/slot-output'
import type { Alignment } from './alignment'
import { Deck } from './deck'
import { endBeatOf, IDLE, isLeadingIn, nextClipOf, wantsOverdub } from './slot-state'
import type { Cue, HeldClip, SlotState } from './slot-state'
import type { Transposer } from './transposer'
import type { Triggers } from './triggers'

/** What all the slots share. */
export interface SlotEnvironment {
  readonly clock: Clock
  readonly store: SetStore
  readonly router: Router
  readonly ranks: Ranks
  readonly alignment: Alignment
  readonly triggers: Triggers
  /** The value that a new lane starts from; undefined for a MIDI control that nobody has moved. */
  startingValue(route: Route, target: ControlTarget): number | undefined
  /** The pedals that a foot holds down on a route. */
  heldPedals(route: Route): ControlTarget[]
  /** Hands the controls back to the loops, so that a new loop is heard from its first event. */
  endTouches(): void
  notify(notice: Notice): void
}

/** What a slot does of its own accord. */
export interface SlotReflexes {
  /** Starts the timers that end a state on its grid line. */
  startTimers(slot: Slot, line: number): Timer[]
  /** A one-shot has played out. */
  ended(slot: Slot): void
  overdubbed(slot: Slot, pattern: Pattern, step: OverdubStep | null): void
}

/**
 * A slot while the engine runs: its state, and its view of the set. It keeps its `id` when it is moved to another
 * number. The functions that act on it, starting from transitions.ts, hold no state of their own.
 */
export class Slot {
  /** Changed only by `enter`. */
  state = IDLE
  /** The script started the latest take, so the slot records what the script plays. */
  withScript = false
  /** The settings for which its playhead was last worked out. */
  placedWith: SlotData | null = null
  /** When a take in progress is next copied into the set. */
  publishTimer: Timer | undefined
  /** The pad that is held. It outlasts the states in which its clip starts and plays. */
  fill: HeldClip | null = null
  /** Data events as they play. */
  readonly data = new Signal<[event: Json]>()
  protected ownDeck: Deck | undefined
  private timers: Timer[] = []
  private recorded: { readonly take: Take | null; readonly targets: LaneTargets } | undefined

  constructor(
    readonly id: LoopId,
    readonly environment: SlotEnvironment,
    readonly reflexes: SlotReflexes,
  ) {}

  get deck(): Deck {
    return (this.ownDeck ??= this.newDeck(this.settings.clip))
  }

  get looper(): Looper {
    return this.deck.looper
  }

  get transposer(): Transposer {
    return this.deck.transposer
  }

  get output(): SlotOutput {
    return this.deck.output
  }

  /** It plays that clip until `adopt` makes it the slot's own, and the present clip from then on. */
  newDeck(clip: number): Deck {
    const { store, triggers } = this.environment
    const settings = (): SlotData =>
      deck === this.ownDeck ? this.settings : slotAtClip(store.set, this.number, clip)
    const deck: Deck = new Deck(this, settings, {
      noteBegins: (pitch) => triggers.noteBegins(this, pitch),
      latest: (trigger) => triggers.latest(this, trigger),
    })
    const { looper } = deck
    looper.player.endsAt = this.ownDeck?.looper.player.endsAt ?? Infinity
    looper.player.ended.listen(() => deck === this.ownDeck && this.reflexes.ended(this))
    looper.overdubbed.listen((pattern, step) => this.reflexes.overdubbed(this, pattern, step))
    looper.data.listen((event) => this.data.emit(event))
    return deck
  }

  /** The old deck has to be silent. */
  adopt(deck: Deck): void {
    this.ownDeck = deck
  }

  enter(state: SlotState): void {
    const { looper } = this
    for (const timer of this.timers) timer.cancel()
    const { nextDeck } = this
    this.state = state
    if (nextDeck !== this.nextDeck && nextDeck !== this.deck) nextDeck?.looper.stop()
    const line = endBeatOf(state)
    looper.player.silentFrom = this.cue && !isLeadingIn(state) ? line : null
    this.timers = line === null ? [] : this.reflexes.startTimers(this, line)
    // An overdub goes on through a swap, but one that is meant for the next clip does not begin in this one.
    const overdubs = wantsOverdub(state) && !this.take && (looper.overdubbing || !this.nextClip)
    if (overdubs !== looper.overdubbing) looper.setOverdub(overdubs)
    if (!this.listening) this.recorded = undefined
  }

  /** While it is armed, recording or closing. */
  get take(): Take | null {
    return 'take' in this.state ? this.state.take : null
  }

  /** The take is for its present clip, which is therefore silent. */
  get inTake(): boolean {
    return this.take !== null && !this.nextDeck
  }

  get nextClip(): number | null {
    return nextClipOf(this.state)
  }

  get nextDeck(): Deck | undefined {
    return 'next' in this.state ? this.state.next?.deck : undefined
  }

  /** It has no clip, and waits for none. */
  get isUnused(): boolean {
    return this.phase === 'empty' && !hasOtherClips(this.settings)
  }

  get cue(): Cue | null {
    return this.state.name === 'waiting' ? this.state.cue : null
  }

  /** It has a take that nobody has closed yet. */
  get recording(): boolean {
    return this.state.name === 'armed' || this.state.name === 'recording'
  }

  /** Also while it waits to stop or to load, but not for a lead-in. */
  get playing(): boolean {
    return this.looper.playing && !this.inTake && !isLeadingIn(this.state)
  }

  /** What is played now goes into it. */
  get listening(): boolean {
    return this.take !== null || this.looper.overdubbing
  }

  get phase(): SlotPhase {
    const { state, settings } = this
    if (state.name === 'waiting') return state.cue.plays ? 'starting' : 'stopping'
    if (state.name !== 'idle') return state.name
    return !settings.pattern ? 'empty' : settings.playing ? 'ready' : 'stopped'
  }

  get status(): SlotStatus {
    const { state, take, phase, audible, nextClip } = this
    const motion = this.inTake ? take!.motion : this.looper.player.motion
    const touches: SlotStatus['touches'][number][] = []
    this.output.controls.forEach(({ touchedSince }, lane) => {
      if (motion && touchedSince !== null)
        touches.push({ lane, since: travelNow(this.environment.clock, motion, touchedSince) })
    })
    const isCountingIn = state.name === 'armed' && state.take.isCountingIn
    const changeAtBeat = isCountingIn ? state.take.notBeforeBeat : endBeatOf(state)
    return {
      phase,
      motion,
      changeAtBeat,
      nextClip,
      fill: this.fill?.clip ?? null,
      audible,
      touches,
      laneStarts: this.looper.player.laneStarts,
    }
  }

  /** With all of a take or an overdub in progress, which the one in `settings` may lag behind. */
  get pattern(): Pattern | null {
    return this.inTake ? this.take!.soFar() : this.looper.pattern
  }

  /** Where it plays, or will with Play. Null if it is stopped. */
  get playhead(): Playhead | null {
    return this.environment.alignment.playheadOf(this.id)
  }

  get number(): number {
    return this.environment.store.slotOf(this.id)
  }

  get settings(): SlotData {
    return this.environment.store.loop(this.id)
  }

  get route(): Route {
    return routeTo(this.settings.destination, this.environment.store.set.midi.mainOutput)
  }

  /** Those of the take or the overdub in progress. */
  get laneTargets(): LaneTargets {
    const { take, route } = this
    if (this.recorded?.take !== take || !sameRoute(this.recorded.targets.route, route))
      this.recorded = { take, targets: new LaneTargets(route, take ? null : this.settings.pattern) }
    return this.recorded.targets
  }

  get audible(): boolean {
    return isAudible(this.settings, this.environment.store.set.slots)
  }

  startingValue(target: ControlTarget): number | undefined {
    return this.environment.startingValue(this.route, target)
  }

  /** Says to the store which loop and clip some new settings are for. `clips` are changed along with it. */
  change(change: Partial<SlotData>, clips?: Change['clips']): Change {
    return { loops: { [this.id]: change }, clips }
  }

  /** Changes its settings outside the undo history. */
  update(change: Partial<SlotData>): void {
    const { settings } = this
    if (Object.entries(change).some(([key, value]) => value !== settings[key as keyof SlotData]))
      this.environment.store.update(this.change(change))
  }
}
