import type { Timer } from '../../time/timer-queue'
import type { EngineContext } from '../../model/contract/context'
import { isLive, type EngineEvent } from '../../model/events/events'
import type { PerformanceCommand, PerformanceStatus } from '../../model/contract/performance-commands'
import { beatsPerBar, countSetEvents } from '../../model/set/set'
import { LIMITS } from '../../util/limits'
import { formatCount } from '../../util/text'
import { UserError } from '../../util/user-error'
import { findPerformance, type Performance } from '../../model/events/performance'
import { Replay } from './replay'
import { PerformanceBuilder } from './builder'
import { watchDownbeats } from './downbeats'
import { SceneLog } from './scene-log'

/** How far the set, and so the journal, may be behind a recording. */
const FLUSH_SECONDS = 1

/** Records, replays, renames and deletes the set's performances. */
export class Performances {
  private builder: PerformanceBuilder | undefined
  private flushTimer: Timer | undefined
  private sceneLog: SceneLog | undefined
  private stopWatching: (() => void) | undefined
  /** How many events the builder may have. */
  private room = 0
  private replay: Replay | undefined
  /** Undo may bring a deleted performance back, so its id is not given to another. */
  private highestDeletedId = 0

  constructor(
    private readonly context: EngineContext,
    private readonly eventLimit: number = LIMITS.events,
  ) {
    context.events.listen((event) => this.record(event))
    // The sound has lost the performance's own instruments.
    context.events.listen(
      ({ type, from }) => type === 'instruments' && from === 'engine' && this.stopReplay(),
    )
    for (const stopped of [context.panicked, context.clock.stopped])
      stopped.listen(() => {
        this.stopReplay()
        this.builder?.dropUnsentNotes(context.clock.inputTime)
      })
    context.setOpened.listen(() => {
      this.highestDeletedId = 0
      this.dropBuilder()
      this.stopReplay()
    })
  }

  get status(): PerformanceStatus {
    const { builder, replay } = this
    return {
      recordingSince: builder?.since ?? null,
      playing: replay ? { id: replay.id, since: replay.since } : null,
    }
  }

  handle(command: PerformanceCommand): void {
    switch (command.type) {
      case 'performance.record':
        return (command.on ?? !this.builder) ? this.startRecording() : this.stopRecording()
      case 'performance.play':
        return this.play(command.id)
      case 'performance.stop':
        return this.stopReplay()
      case 'performance.rename':
        return this.rename(command.id, command.name)
      case 'performance.delete':
        return this.delete(command.id)
    }
  }

  /** Writes a recording in progress into the set. */
  flush(whole = true): void {
    const { context, builder } = this
    if (!builder) return
    const performance = builder.snapshot(context.clock.now, whole, this.sceneLog?.parts)
    context.updateSet({ performances: [...this.allBut(builder.id), performance] })
    this.room = this.eventLimit - countSetEvents(context.set) + performance.times.length
  }

  private startRecording(): void {
    if (this.builder) return
    const { context } = this
    if (countSetEvents(context.set) >= this.eventLimit)
      throw new UserError(`${this.limitText()} Delete a performance or clear a slot to make room.`)

    const id = this.highestId() + 1
    const builder = new PerformanceBuilder(id, `Performance ${id}`, context.clock.now, context.soundState())
    this.builder = builder
    this.sceneLog = new SceneLog(context)
    this.stopWatching = watchDownbeats({
      clock: context.clock,
      beatsPerBar: () => beatsPerBar(context.set.signature),
      hasBeat: () => context.hasBeat,
      mark: (time) => builder.addDownbeat(time),
    })
    this.keepFlushing()
    for (const event of context.heldEvents()) this.record(event)
  }

  private keepFlushing(): void {
    const { clock } = this.context
    this.flush(false)
    this.flushTimer = clock.at(clock.now + FLUSH_SECONDS, () => this.keepFlushing())
  }

  private record(event: EngineEvent): void {
    const { builder } = this
    if (!builder) return
    const age = isLive(event) ? this.context.clock.inputAge : 0
    if (builder.eventCount < this.room) return builder.add(event, age)
    this.stopRecording()
    this.context.notify({
      level: 'warning',
      text: `${this.limitText()} “${builder.name}” was closed and kept.`,
    })
  }

  private stopRecording(): void {
    this.flush()
    this.dropBuilder()
  }

  private dropBuilder(): void {
    this.flushTimer?.cancel()
    this.stopWatching?.()
    this.sceneLog?.end()
    this.builder = undefined
  }

  private play(id: number): void {
    if (id === this.builder?.id) this.stopRecording()
    const performance = findPerformance(this.context.set.performances, id)
    this.stopReplay()
    // A performance includes what the loops played, so with the transport running they would be heard twice.
    if (this.context.clock.running) this.context.command({ type: 'transport.stop' })
    this.replay = new Replay(this.context, performance, () => this.stopReplay())
  }

  private stopReplay(): void {
    const { replay } = this
    this.replay = undefined
    replay?.stop()
  }

  private rename(id: number, name: string): void {
    const { performances } = this.context.set
    const old = findPerformance(performances, id)
    if (id === this.builder?.id) {
      this.builder.name = name
      this.flush()
    } else if (name !== old.name)
      this.context.editSet('Rename performance', {
        performances: performances.with(performances.indexOf(old), { ...old, name }),
      })
  }

  private delete(id: number): void {
    findPerformance(this.context.set.performances, id)
    if (id === this.builder?.id) this.stopRecording()
    this.highestDeletedId = Math.max(this.highestDeletedId, id)
    if (id === this.replay?.id) this.stopReplay()
    this.context.editSet('Delete performance', { performances: this.allBut(id) })
  }

  private allBut(id: number): Performance[] {
    return this.context.set.performances.filter((performance) => performance.id !== id)
  }

  private highestId(): number {
    return this.context.set.performances.reduce(
      (highest, { id }) => Math.max(highest, id),
      this.highestDeletedId,
    )
  }

  private limitText(): string {
    return `The set has reached its limit of ${formatCount(this.eventLimit)} events.`
  }
}
