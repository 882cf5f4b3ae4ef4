import type { Timer } from '../../time/timer-queue'
import type { Gesture } from '../../model/pattern/gesture'
import type { LoopId } from '../../model/set/history'
import { beatsPerBar, countSetEvents, type KnobSet } from '../../model/set/set'
import { SLOT_COUNT } from '../../model/set/slot'
import type { Playheads } from '../../model/set/store'
import { earlyAllowance } from '../../time/grid'
import { SAME_TIME } from '../../time/timer-queue'
import { LIMITS } from '../../util/limits'
import { UserError } from '../../util/user-error'
import type { LoopEnvironment } from './environment'
import { hearsAll, hearsDevice, WINDOW_HAND } from './hearing'
import type { Origin } from '../../model/contract/context'
import { Loop } from './loop'
import { onBeatsEnd, onJump, onPlay, onStop } from './transport-events'

/** A gesture can leave this many events: its own, and those that join it to the old curve. */
const EVENTS_PER_GESTURE = 12
/** How far a leader's jump may be from whole bars, in beats, and still be its cycle. */
const CYCLE_TOLERANCE = 0.1
const SETTLING_SECONDS = 4

/** Owns the sixteen loops. It keeps them in step with the set and the transport, and decides which hear a gesture. */
export class SlotBank {
  private readonly loops: Map<LoopId, Loop>
  private order: readonly LoopId[]
  private ordered: { readonly order: readonly LoopId[]; readonly loops: readonly Loop[] } | undefined
  /** The loops that have been selected, the latest first. */
  private selections: readonly Loop[] = []
  private settling: Timer | undefined
  private isStarting = false
  private isOpening = false
  /** How many more gestures are sure to fit, before the set has to be counted again. */
  private gesturesThatFit = 0

  constructor(
    private readonly environment: LoopEnvironment,
    private readonly eventLimit: number = LIMITS.events,
  ) {
    const { clock, store } = environment
    this.order = store.order
    this.loops = new Map(store.order.map((id) => [id, new Loop(id, environment)]))
    store.changed.listen((before, playheads) => this.follow(before, playheads))
    clock.starting.listen(() => this.beforePlay())
    clock.jumped.listen((fromBeat) => this.onJump(clock.beat - fromBeat))
    clock.started.listen(() => this.onPlay())
    clock.stopped.listen(() => this.stop())
    this.open()
  }

  /** In the order of their slots. */
  get all(): readonly Loop[] {
    const { order } = this.environment.store
    if (order !== this.ordered?.order) this.ordered = { order, loops: order.map((id) => this.loop(id)) }
    return this.ordered.loops
  }

  loop(id: LoopId): Loop {
    return this.loops.get(id)!
  }

  /** The loop in a slot; in the selected one, when no number is given. */
  slot(number = this.environment.store.set.selectedSlot): Loop {
    const id = this.environment.store.order[number - 1]
    if (!id) throw new UserError(`There is no slot ${number}: they go from 1 to ${SLOT_COUNT}.`)
    return this.loop(id)
  }

  /**
   * The loop whose destination sounds what is played live: one that is recording it, or else the selected one. If that
   * listens to another input, it is the last selected of those that name this one; if none does, it is not heard.
   */
  monitor(origin: Origin, gesture?: Gesture, time = this.environment.clock.now): Loop | undefined {
    const [hearers, selected] = [this.hearers(origin, gesture, time), this.slot()]
    if (hearers.length > 0) return hearers.includes(selected) ? selected : hearers[0]
    if (this.hears(selected, origin)) return selected
    return [...this.selections, ...this.all].find(
      (loop) => !hearsAll(loop.settings.input) && this.hears(loop, origin),
    )
  }

  /** The loops that are recording what comes from there, or are about to. */
  listening(origin: Origin): Loop[] {
    return this.all.filter((loop) => loop.listening && this.hears(loop, origin))
  }

  /** The first empty slot's loop after the given one, going round. */
  emptyAfter({ number }: Loop): Loop {
    const { all } = this
    const empty = [...all.slice(number), ...all.slice(0, number)].find(
      (loop) => loop.status.phase === 'empty',
    )
    if (!empty) throw new UserError('All 16 slots are in use. Clear one first.')
    return empty
  }

  /** Returns whether a loop is recording it. */
  hearHand(origin: Origin, gesture: Gesture, time: number): boolean {
    if (gesture.type === 'noteOff') {
      // A release may belong to a take or an overdub that has ended.
      for (const loop of this.loops.values())
        if (origin.hand === WINDOW_HAND || this.hears(loop, origin)) loop.watch(gesture, time)
      return false
    }
    const hearers = this.hearers(origin, gesture, time)
    for (const loop of hearers) if (this.hasRoom(loop)) loop.watch(gesture, time)
    return hearers.length > 0
  }

  hearScript(gesture: Gesture): void {
    for (const loop of this.loops.values()) {
      if (!loop.withScript && !loop.settings.recordScript) continue
      if (gesture.type === 'noteOff' || (loop.listening && this.hasRoom(loop))) loop.watch(gesture)
    }
  }

  flush(): void {
    for (const loop of this.loops.values()) loop.flush()
  }

  /** Silences every loop. A free take needs no transport, but this ends that too. */
  stop(): void {
    for (const loop of this.all) onBeatsEnd(loop, true)
    this.environment.timeline.running = false
    for (const loop of this.all) onStop(loop)
  }

  /** Takes the loops' places against each other from the set, which `replace` may first change for another. */
  open(replace?: () => void): void {
    const { timeline } = this.environment
    timeline.together(() => {
      for (const loop of this.all) loop.launcher.place(null)
      this.isOpening = true
      replace?.()
      this.isOpening = false
      for (const loop of this.all) loop.follow()
      const playing = this.all.filter(({ settings }) => settings.playing && settings.pattern)
      for (const { launcher, settings } of playing.sort((a, b) => a.settings.rank - b.settings.rank))
        launcher.plan(launcher.motionFrom(0, settings.entry))
    }, false)
  }

  /**
   * The loops that a gesture goes into. While a take runs on to its line, the next one waits, so that nothing is in
   * both. A note just ahead of the line is the next one's first beat.
   */
  private hearers(origin: Origin, gesture: Gesture | undefined, time: number): Loop[] {
    const listening = this.listening(origin)
    if (listening.length < 2) return listening
    const byHand = listening.filter((loop) => !loop.withScript)
    const closing = byHand.find(({ state }) => state.name === 'closing')
    const next = byHand.filter((loop) => loop !== closing)
    if (closing?.state.name !== 'closing' || next.length === 0) return listening
    const mayBeEarly = gesture?.type === 'noteOn' || next.some(({ state }) => state.name === 'recording')
    const handover = closing.state.endBeat - (mayBeEarly ? earlyAllowance(closing.settings.sync) : 0)
    const hasPassed = this.environment.clock.beatAt(time) >= handover - SAME_TIME
    return listening.filter((loop) => loop.withScript || (loop === closing) !== hasPassed)
  }

  /** The window plays the selected slot, whatever input that listens to. */
  private hears(loop: Loop, origin: Origin): boolean {
    const { input } = loop.settings
    return origin.hand === WINDOW_HAND ? hearsAll(input) || loop === this.slot() : hearsDevice(input, origin)
  }

  private hasRoom(loop: Loop): boolean {
    if (--this.gesturesThatFit >= 0) return true
    const room = (): number =>
      Math.floor((this.eventLimit - countSetEvents(this.environment.store.set)) / EVENTS_PER_GESTURE)
    // Far from the limit, what has not reached the set yet cannot matter.
    if (room() < this.eventLimit / EVENTS_PER_GESTURE / 10) this.flush()
    this.gesturesThatFit = Math.min(room() - 1, 1000)
    if (this.gesturesThatFit >= 0) return true
    loop.takes.cut('play')
    loop.setOverdub(false)
    const limit = this.eventLimit.toLocaleString('en-GB')
    this.environment.notify({
      level: 'warning',
      text: `The set has reached its limit of ${limit} events. The recording in slot ${loop.number} was closed and kept.`,
    })
    return false
  }

  private beforePlay(): void {
    if (this.environment.timeline.running) for (const loop of this.all) onBeatsEnd(loop, false)
    this.isStarting = true
  }

  private onPlay(): void {
    const { clock, timeline, ranks } = this.environment
    this.isStarting = false
    timeline.onPlay()
    ranks.raise()
    const rankOf = ({ launcher }: Loop): number => launcher.playhead?.rank ?? 0
    timeline.together(
      () => this.all.toSorted((a, b) => rankOf(a) - rankOf(b)).forEach((loop) => onPlay(loop, clock.beat)),
      false,
    )
  }

  private onJump(beats: number): void {
    const { timeline, store } = this.environment
    if (this.isStarting) return this.loops.forEach((loop) => loop.hasTake && onJump(loop, beats, false))
    const bar = beatsPerBar(store.set.signature)
    const bars = Math.round(beats / bar) * bar
    const isCycle = bars <= 0 && Math.abs(beats - bars) <= CYCLE_TOLERANCE
    if (isCycle) timeline.onCycle(bars)
    timeline.together(
      () => this.loops.forEach((loop) => onJump(loop, isCycle ? bars : beats, isCycle)),
      !isCycle,
    )
  }

  private follow(before: KnobSet, playheads: Playheads): void {
    const { clock, store, timeline } = this.environment
    const { slots, midi, tempo, selectedSlot } = store.set
    if (selectedSlot !== before.selectedSlot)
      this.selections = [...new Set([this.slot(before.selectedSlot), ...this.selections])]
    if (slots !== before.slots || midi !== before.midi) this.followSlots(before, playheads)
    if (store.set.signature !== before.signature) for (const loop of this.loops.values()) loop.cues.findLine()
    if (tempo === before.tempo || this.isOpening) return
    for (const loop of this.loops.values()) if (!loop.hasTake) loop.stored.fixGrid(before.tempo)
    // Free loops now meet the synced ones in other places.
    const units = new Set(slots.map(({ playing, pattern }) => playing && pattern?.unit))
    if (!units.has('beats') || !units.has('seconds')) return
    timeline.storeEntries()
    // A clock that follows is still catching up with its leader's beat, which moves them again.
    this.settling?.cancel()
    if (midi.clockSource !== 'internal')
      this.settling = clock.at(clock.now + SETTLING_SECONDS, () => timeline.storeEntries())
  }

  private followSlots(before: KnobSet, playheads: Playheads): void {
    const { store, timeline } = this.environment
    const { slots, midi } = store.set
    const hasMoved = store.order !== this.order
    const affectsAll =
      hasMoved || midi !== before.midi || slots.some((slot, index) => slot.solo !== before.slots[index]!.solo)
    this.order = store.order
    this.all.forEach((loop, index) => {
      if (affectsAll || slots[index] !== before.slots[index]) loop.follow(playheads[loop.id])
    })
    if (hasMoved) timeline.storeEntries()
  }
}
