import { setTimeout as sleep } from 'node:timers/promises'
import type { Command } from '../../core/model/contract/commands'
import type { AudioPacket } from '../../core/model/events/events'
import type { Import } from '../../core/model/contract/imports'
import { freeSlots, type LiveState, type Notice, type Update } from '../../core/model/contract/state'
import { applyPatch, type SetPatch } from '../../core/model/set/patch'
import { emptySet, type KnobSet } from '../../core/model/set/set'
import { Signal } from '../../core/util/signal'
import { EngineThread } from '../live/engine-thread'
import type { FromEngineThread, ToEngineThread } from '../live/engine/protocol'
import type { ScoreEvent } from '../live/engine/score-player'
import { Supervisor, type Failure } from '../threads/supervisor'

const PORTS_PATIENCE_MS = 2000

export interface EngineSnapshot {
  readonly time: number
  readonly set: KnobSet
  readonly live: LiveState
  readonly values: Readonly<Record<string, number>>
}

/** Owns the engine's thread, and the main process's copy of its state, from which a new thread takes over. */
export class EngineSession {
  /** `set` has just become the one passed to `open`. */
  readonly opened = new Signal()
  readonly patched = new Signal<[patch: SetPatch, before: KnobSet]>()
  /** There is a new `snapshot`, which later updates build on. */
  readonly replaced = new Signal()
  readonly updated = new Signal<[update: Update]>()
  readonly audio = new Signal<[packet: AudioPacket]>()
  readonly score = new Signal<[event: ScoreEvent]>()
  /** `set` is still whole. */
  readonly failed = new Signal<[failure: Failure]>()
  readonly restarted = new Signal()
  readonly settingUp = new Signal()
  readonly notices = new Signal<[notice: Notice]>()

  /** A copy of the engine's set, kept by the same patches that the journal gets. */
  set = emptySet()

  private live: Partial<LiveState> = {}
  private values: Record<string, number> = {}
  private clockOffset = 0
  private deferSetUp = true
  private opening: KnobSet | null = null
  private hasSnapshot = false
  private readonly flushes = new Map<number, () => void>()
  private lastFlush = 0
  private readonly supervisor = new Supervisor({
    name: 'The engine',
    start: (onFailure) =>
      new EngineThread({
        deferSetUp: this.deferSetUp,
        onFailure,
        onMessage: (message) => this.receive(message),
      }),
    onFailure: (failure) => this.noteFailure(failure),
    onRestart: (failure) => this.recover(failure),
  })

  constructor() {
    this.supervisor.start()
  }

  /** Null while a set is being opened, or the engine is starting. */
  get snapshot(): EngineSnapshot | null {
    if (!this.hasSnapshot) return null
    const time = performance.now() / 1000 + this.clockOffset
    return { time, set: this.set, live: this.live as LiveState, values: this.values }
  }

  get freeSlots(): number[] {
    return freeSlots(this.set, this.snapshot?.live ?? { slots: [] })
  }

  post(message: ToEngineThread): void {
    this.supervisor.child?.post(message)
  }

  /** Finds the ports and loads the interpreter. It is slow, so it is done after the first frame and before anything plays. */
  setUp(): void {
    if (!this.deferSetUp) return
    this.deferSetUp = false
    this.post({ type: 'setUp' })
    this.settingUp.emit()
  }

  command(command: Command): void {
    this.setUp()
    this.post({ type: 'command', command })
  }

  /** Resolves once `set` has it. */
  bringIn(what: Import): Promise<void> {
    this.setUp()
    this.post({ type: 'import', what })
    return this.flush()
  }

  /** Await it before calling it again: only one opening is tracked. */
  async open(set: KnobSet): Promise<void> {
    this.opening = set
    if (this.supervisor.child) return this.load(set)
    this.beginAfresh()
    this.supervisor.start()
    await this.flush()
  }

  /** Resolves once `set` has everything so far, takes in progress included, or the engine has failed. */
  flush(): Promise<void> {
    if (!this.supervisor.child) return Promise.resolve()
    const id = ++this.lastFlush
    this.post({ type: 'flush', id })
    return new Promise((resolve) => this.flushes.set(id, resolve))
  }

  close(): Promise<void> {
    return this.supervisor.close()
  }

  private async load(set: KnobSet): Promise<void> {
    const thread = this.supervisor.child
    this.post({ type: 'open', set })
    await this.flush()
    if (thread !== this.supervisor.child) return
    this.hasSnapshot = true
    this.replaced.emit()
  }

  private receive(message: FromEngineThread): void {
    switch (message.type) {
      case 'audio':
        return this.audio.emit(message.packet)
      case 'score':
        return this.score.emit(message.event)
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

  private noteFailure(failure: Failure): void {
    this.beginAfresh()
    for (const resolve of this.flushes.values()) resolve()
    this.flushes.clear()
    const text = `The engine failed (${failure.reason}), and is being started again with your set. Undo starts from here.`
    this.notices.emit({ level: 'warning', text })
    this.failed.emit(failure)
  }

  private recover({ count }: Failure): void {
    const loaded = this.load(this.set)
    // After a repeated failure the engine stays stopped, since playing may be the cause.
    if (count === 1) this.restoreClock()
    if (count === 1 && this.live.transport?.running) void loaded.then(() => this.playOncePortsAreBack())
    this.restarted.emit()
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
    const thread = this.supervisor.child
    const deadline = performance.now() + PORTS_PATIENCE_MS
    const areBack = (): boolean =>
      Boolean(this.live.midi?.ports.outputs.length || this.live.midi?.ports.unavailable)
    while (!areBack() && performance.now() < deadline) await sleep(10)
    if (thread === this.supervisor.child && !this.live.transport?.running)
      this.command({ type: 'transport.play' })
  }
}
