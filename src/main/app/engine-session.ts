import { setTimeout as sleep } from 'node:timers/promises'
import type { Command } from '../../core/model/contract/commands'
import type { AudioPacket } from '../../core/model/events/events'
import type { LiveState, Notice, Update } from '../../core/model/contract/state'
import { applyPatch, type SetPatch } from '../../core/model/set/patch'
import { emptySet, type KnobSet } from '../../core/model/set/set'
import { Signal } from '../../core/util/signal'
import { EngineThread } from '../live/engine-thread'
import { FailureStreak } from '../live/failure-streak'
import type { FromEngineThread, LiveOptions, ToEngineThread } from '../live/protocol'
import type { ScoreNews } from '../live/score-player'

const MAX_RESTARTS = 4
const PORTS_PATIENCE_MS = 2000

export interface EngineSnapshot {
  readonly time: number
  readonly set: KnobSet
  readonly live: LiveState
  readonly values: Readonly<Record<string, number>>
}

/** Owns the engine's thread, which it replaces if it fails, and the main process's copy of the engine's state. */
export class EngineSession {
  /** `set` has just become the one passed to `open`. */
  readonly opened = new Signal()
  readonly patched = new Signal<[patch: SetPatch, before: KnobSet]>()
  /** There is a new `snapshot`, which later updates build on. */
  readonly replaced = new Signal()
  readonly updated = new Signal<[update: Update]>()
  readonly audio = new Signal<[packet: AudioPacket]>()
  readonly score = new Signal<[news: ScoreNews]>()
  readonly restarted = new Signal()
  /** It failed too often to be restarted again. `set` is still whole. */
  readonly lost = new Signal<[reason: string]>()
  readonly notices = new Signal<[notice: Notice]>()

  /** A copy of the engine's set, kept by the same patches that the journal gets. */
  set = emptySet()

  private live: Partial<LiveState> = {}
  private values: Record<string, number> = {}
  private clockOffset = 0
  private thread: EngineThread | null = this.startThread({ deferSetUp: true })
  private setUpIsDeferred = true
  private opening: KnobSet | null = null
  private hasSnapshot = false
  private readonly flushes = new Map<number, () => void>()
  private flushesAsked = 0
  private readonly failures = new FailureStreak()
  private closed = false

  /** Null while a set is being opened, or the engine is starting. */
  get snapshot(): EngineSnapshot | null {
    if (!this.hasSnapshot) return null
    const time = performance.now() / 1000 + this.clockOffset
    return { time, set: this.set, live: this.live as LiveState, values: this.values }
  }

  post(message: ToEngineThread): void {
    this.thread?.post(message)
  }

  /** Finds the ports and loads the interpreter. It is slow, so it is done after the first frame and before anything plays. */
  setUp(): void {
    if (this.setUpIsDeferred) this.post({ type: 'setUp' })
    this.setUpIsDeferred = false
  }

  command(command: Command): void {
    this.setUp()
    this.post({ type: 'command', command })
  }

  /** Await it before calling it again: only one opening is tracked. */
  async open(set: KnobSet): Promise<void> {
    this.thread ??= this.startThread()
    this.opening = set
    await this.load(set)
  }

  /** Resolves once `set` has everything so far, takes in progress included, or the engine has failed. */
  flush(): Promise<void> {
    if (!this.thread) return Promise.resolve()
    const id = ++this.flushesAsked
    this.post({ type: 'flush', id })
    return new Promise((resolve) => this.flushes.set(id, resolve))
  }

  async close(): Promise<void> {
    this.closed = true
    await this.thread?.close()
  }

  private startThread(options?: LiveOptions): EngineThread {
    const thread: EngineThread = new EngineThread({
      ...options,
      onMessage: (message) => thread === this.thread && this.receive(message),
      onFailure: (reason) => thread === this.thread && this.recover(reason),
    })
    return thread
  }

  private async load(set: KnobSet): Promise<void> {
    const { thread } = this
    this.post({ type: 'open', set })
    await this.flush()
    if (thread !== this.thread) return
    this.hasSnapshot = true
    this.replaced.emit()
  }

  private receive(message: FromEngineThread): void {
    switch (message.type) {
      case 'audio':
        return this.audio.emit(message.packet)
      case 'score':
        return this.score.emit(message.news)
      case 'update':
        return this.apply(message.update)
      case 'opened':
        return this.beginAfresh()
      case 'flushed':
        this.flushes.get(message.id)?.()
        this.flushes.delete(message.id)
    }
  }

  private beginAfresh(): void {
    this.hasSnapshot = false
    this.values = {}
    if (!this.opening) return
    this.set = this.opening
    this.opening = null
    this.opened.emit()
  }

  private apply(update: Update): void {
    this.clockOffset = update.time - performance.now() / 1000
    Object.assign(this.live, update.live)
    Object.assign(this.values, update.values)
    if (update.set) {
      const before = this.set
      this.set = applyPatch(before, update.set)
      this.patched.emit(update.set, before)
    }
    if (this.hasSnapshot) this.updated.emit(update)
    else update.notices?.forEach((notice) => this.notices.emit(notice))
  }

  private recover(reason: string): void {
    const wasPlaying = this.live.transport?.running ?? false
    const failures = this.failures.add()
    this.thread = this.closed || failures > MAX_RESTARTS ? null : this.startThread()
    this.beginAfresh()
    for (const resolve of this.flushes.values()) resolve()
    this.flushes.clear()
    if (!this.thread) return this.lost.emit(reason)
    // Playback resumes only after a first failure: if it fails again soon, playing may be the cause.
    const loaded = this.load(this.set)
    if (failures === 1) this.restoreClock()
    if (wasPlaying && failures === 1) void loaded.then(() => this.playOncePortsAreBack())
    this.restarted.emit()
    const text = `The engine failed (${reason}) and was restarted with your set. Undo starts from here.`
    this.notices.emit({ level: 'warning', text })
  }

  /** What the set does not hold, such as Link being on. */
  private restoreClock(): void {
    if (!this.live.midi) return
    const { clockSource: source, clockSettings } = this.live.midi
    this.command({ type: 'clock.settings', ...clockSettings })
    if (source !== this.set.midi.clockSource) this.command({ type: 'clock.choose', source })
  }

  /** A new thread finds the ports a moment after it starts, and notes played before that would be lost. */
  private async playOncePortsAreBack(): Promise<void> {
    const { thread } = this
    const deadline = performance.now() + PORTS_PATIENCE_MS
    const areBack = (): boolean =>
      Boolean(this.live.midi?.ports.outputs.length || this.live.midi?.ports.unavailable)
    while (!areBack() && performance.now() < deadline) await sleep(10)
    if (thread === this.thread && !this.live.transport?.running) this.command({ type: 'transport.play' })
  }
}
