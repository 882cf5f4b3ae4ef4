import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads'
import type { Command } from '../../core/model/contract/commands'
import { createEngine, type Engine } from '../../core/engine/engine'
import { emptySet } from '../../core/model/set/set'
import { Faults } from './faults'
import { LinkThread } from './link/link-thread'
import { MidiLink } from './midi-link'
import { sendEverythingTo } from './one-output'
import type { EngineThreadData, FromEngineThread, ToSupervisor, ToEngineThread } from './protocol'
import { Publisher } from './publisher'
import { ScorePlayer } from './score-player'
import { Doorbell } from './time/doorbell'
import { LiveClock } from './time/live-clock'
import { HEAD_START, Waker } from './time/waker'
import { Heartbeat } from './watchdog'

/** Under a flood of input, timers and commands still get their turn this often. */
const MESSAGES_PER_TURN = 64
const EVENTS_PER_TURN = 16
const RUN_SECONDS = 0.02
/** An update or a heartbeat is put off if an event is due within this time after it, so that the event is not late. */
const CHORE_ROOM = 0.002
/** After a sleep this long, USB devices may have been disconnected. */
const LONG_SLEEP = 5
const IDLE_WAIT = 0.25
/** `playFor` ends this much early, so that an event exactly at its end is not played. */
const JUST_BEFORE = 1e-6

/** Runs the engine on this thread, in real time, until it is told to close. */
export async function runLiveEngine(parent: MessagePort, data: EngineThreadData): Promise<void> {
  const engine = await createEngine({
    set: emptySet(),
    realTime: true,
    onMidiOut: (...message) => live.midi.send(...message),
    connectToLink: (origin, onReport) => live.link.connect(origin, onReport),
  })
  if (!data.deferSetUp && !data.noScripts) await engine.prepareScripts()
  const live: LiveEngine = new LiveEngine(engine, parent, data)
  // This runs after an uncaught exception too, and when the watchdog breaks in.
  process.on('exit', () => live.midi.closeOutputs())
  if (!data.deferSetUp) live.midi.connect()
  live.run()
}

/** Owns the engine thread's loop: wait for the next event or message, advance the engine, send its MIDI and updates. */
class LiveEngine {
  readonly midi: MidiLink
  readonly link: LinkThread
  private readonly clock = new LiveClock()
  private readonly doorbell: Doorbell
  private readonly heartbeat: Heartbeat
  private readonly waker: Waker
  private readonly publisher: Publisher
  private readonly scorePlayer: ScorePlayer
  private readonly faults: Faults
  private hasBacklog = true
  private finished = false
  private closed = false
  /** Set while the script interpreter loads. The next turn waits for it. */
  private loading: Promise<void> | undefined

  constructor(
    private readonly engine: Engine,
    private readonly parent: MessagePort,
    { doorbell, heartbeat, ports = {}, silent = false }: EngineThreadData,
  ) {
    const now = (): number => this.clock.now()
    this.doorbell = new Doorbell(doorbell)
    this.heartbeat = new Heartbeat(heartbeat)
    this.waker = new Waker(now, this.doorbell)
    this.link = new LinkThread(this.clock, this.doorbell, () => {
      this.advanceTo(now())
      this.publisher.markChanged()
    })
    this.publisher = new Publisher(engine, (message) => this.post(message), silent)
    this.scorePlayer = new ScorePlayer(
      engine,
      (time) => this.clock.toMonotonic(time),
      (news) => this.post({ type: 'score', news }),
    )
    this.faults = new Faults((notice) => engine.notify(notice), now)
    this.midi = new MidiLink(ports, this.clock, this.doorbell, {
      onMidi: (port, bytes, time) => {
        this.advanceTo(time)
        engine.midiIn(port, bytes, time)
      },
      onPorts: (list) => {
        this.advanceTo(now())
        engine.setPorts(list)
      },
      onProblem: (text) => engine.notify({ level: 'warning', text }),
      onOpened: (port, ledger) => this.post({ type: 'outputOpened', port, ledger: ledger.memory }),
    })
    if (ports.output) sendEverythingTo(ports.output, engine)
  }

  readonly run = (): void => {
    const until = this.engine.clock.now + RUN_SECONDS
    do this.turn()
    while (this.engine.clock.now < until && !this.finished && !this.loading)
    // Yields every `RUN_SECONDS`, so that the event loop can do its housekeeping, such as collecting garbage.
    if (this.loading) void this.loading.then(this.run)
    else if (!this.closed) setImmediate(this.run)
  }

  private turn(): void {
    this.heartbeat.beat()
    try {
      if (this.finished) this.doorbell.wait(IDLE_WAIT)
      else if (!this.hasBacklog) this.playOrWait()
      this.noticeSleep()
      if (this.hasBacklog || this.doorbell.rung) this.receive()
      if (!this.finished) this.publish()
    } catch (error) {
      this.faults.report(error)
      this.publisher.markChanged()
      this.hasBacklog = true
    }
  }

  /** Works the next events out just ahead of their time, so that only the sending is left for the moment itself. */
  private playOrWait(): void {
    const due = this.engine.nextDue()
    const choresDue = this.publisher.nextDue
    if (due - this.waker.margin > Math.max(choresDue, this.clock.now()) + CHORE_ROOM) {
      return this.doorbell.wait(choresDue - this.clock.now())
    }
    if (!this.waker.approach(due, this.isOnGrid(due))) return
    // Events that follow closely are played too, before any update is sent.
    for (let next = due, count = 0; count < EVENTS_PER_TURN; count++) {
      this.advanceTo(next)
      if (this.midi.hasWaiting) this.waker.spinUntil(next)
      this.midi.flush()
      next = this.engine.nextDue()
      if (next - this.clock.now() > this.waker.margin || next - due > HEAD_START || this.doorbell.rung) return
    }
  }

  /** Quantised notes of every slot fall together on the semiquavers, so those moments need an earlier wake-up. */
  private isOnGrid(time: number): boolean {
    const step = this.engine.clock.beatAt(time) * 4
    return Math.abs(step - Math.round(step)) < 1e-6
  }

  private advanceTo(time: number): void {
    if (this.engine.nextDue() <= time) this.publisher.markChanged()
    // A timer is dropped before it runs, so trying again gets past one that throws.
    for (;;) {
      try {
        return this.engine.advanceTo(time)
      } catch (error) {
        this.faults.report(error)
      }
    }
  }

  private noticeSleep(): void {
    const slept = this.clock.takeSleep()
    if (slept === 0) return
    // The note-offs of keys released during the sleep are lost, so everything that was held is released.
    this.engine.hands.release()
    this.link.receive()
    if (slept >= LONG_SLEEP) this.midi.reconnect()
    const text = `The computer slept or stalled for ${Math.round(slept)} s. The music carries on where it was.`
    this.engine.notify({ level: 'info', text })
    this.publisher.markChanged()
  }

  private receive(): void {
    this.doorbell.answer()
    this.link.receive()
    let count = 0
    while (count < MESSAGES_PER_TURN && this.midi.receive()) count++
    this.hasBacklog = count === MESSAGES_PER_TURN
    const message = receiveMessageOnPort(this.parent)?.message as ToEngineThread | undefined
    if (message || count > 0) this.publisher.markChanged()
    if (!message) return
    this.hasBacklog = true
    this.advanceTo(this.clock.now())
    this.handle(message)
  }

  private publish(): void {
    const now = this.clock.now()
    this.advanceTo(now)
    this.midi.flush()
    this.publisher.sendSound(this.clock.now())
    if (this.publisher.updateIsDue(now)) this.sendUpdate()
  }

  private sendUpdate(): void {
    if (this.publisher.sendUpdate(this.clock.now())?.set) this.midi.follow(this.engine.set)
  }

  private handle(message: ToEngineThread): void {
    const { engine } = this
    switch (message.type) {
      case 'command':
        return engine.command(message.command)
      case 'open':
        this.withoutHurry(() => engine.open(message.set))
        this.midi.follow(engine.set)
        return this.post({ type: 'opened' })
      case 'import':
        return this.withoutHurry(() => engine.bringIn(message.what))
      case 'setUp':
        return this.setUp()
      case 'resetAudio':
        return this.publisher.resetSound(this.clock.now())
      case 'flush':
        try {
          return this.flush()
        } finally {
          this.post({ type: 'flushed', id: message.id })
        }
      case 'playFor':
        return this.playFor(message.commands, message.seconds)
      case 'playScore':
        this.midi.prepare(message.ports)
        return this.scorePlayer.play(message.score)
      case 'close':
        return this.close()
    }
  }

  /**
   * Runs work that grows with the size of a file, without its being mistaken for a hang or for the computer's sleep.
   */
  private withoutHurry(work: () => void): void {
    this.heartbeat.beat(true)
    work()
    this.clock.takeSleep()
  }

  private setUp(): void {
    this.midi.connect()
    this.heartbeat.beat(true)
    this.loading = this.engine.prepareScripts().then(() => {
      this.clock.takeSleep()
      this.loading = undefined
    })
  }

  private flush(): void {
    this.engine.flush()
    this.sendUpdate()
  }

  private playFor(commands: readonly Command[], seconds: number): void {
    const { engine } = this
    engine.clock.at(engine.clock.now + seconds - JUST_BEFORE, () => {
      this.finish()
      this.post({ type: 'finished' })
    })
    for (const command of commands) engine.command(command)
  }

  private finish(): void {
    if (this.finished) return
    this.finished = true
    try {
      this.flush()
      this.engine.shutdown()
      this.publisher.sendSound(this.clock.now())
    } catch (error) {
      this.faults.report(error)
    }
    this.midi.closeOutputs()
  }

  private close(): void {
    this.closed = true
    this.finish()
    void Promise.all([this.midi.closeInputs(), this.link.ended()]).then(() => process.exit())
  }

  private post(message: FromEngineThread | ToSupervisor): void {
    this.parent.postMessage(message)
  }
}
