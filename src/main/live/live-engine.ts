import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads'
import type { Command } from '../../core/model/contract/commands'
import { createEngine, type Engine } from '../../core/engine/engine'
import type { MidiBytes } from '../../core/model/midi/message'
import { emptySet } from '../../core/model/set/set'
import { Faults } from './faults'
import { LinkThread } from './link/link-thread'
import { MidiLink } from './midi-link'
import { sendEverythingTo } from './one-output'
import { packUpdate } from './packed-update'
import type { EngineThreadData, FromEngineThread, ToSupervisor, ToEngineThread } from './protocol'
import { Publisher } from './publisher'
import { putOffTurboFan } from './put-off-turbofan'
import { rehearse } from './rehearsal'
import { askForTimeliness } from './scheduling/ask'
import { ScorePlayer } from './score-player'
import { Doorbell } from './time/doorbell'
import { LiveClock } from './time/live-clock'
import { Pacer } from './time/pacer'
import { Heartbeat } from './watchdog'

/** Under a flood of input, timers and commands still get their turn this often. */
const MESSAGES_PER_TURN = 64
const RUN_SECONDS = 0.1
/** An update that would delay an event waits for it, or for this long. */
const PUT_OFF_SECONDS = 0.002
const SHARED_WAKE_SECONDS = 0.005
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
    onMidiOut: (...message) => live.send(...message),
    connectToLink: (origin, onReport) => live.link.connect(origin, onReport),
  })
  if (!data.deferSetUp && !data.noScripts) await engine.prepareScripts()
  if (!data.deferSetUp) await rehearse()
  const live: LiveEngine = new LiveEngine(engine, parent, data)
  if (!data.deferSetUp) live.askForTimeliness()
  live.run()
}

/** Owns the engine thread's loop: wait for the next event or message, advance the engine, send its MIDI and updates. */
class LiveEngine {
  readonly link: LinkThread
  private readonly midi: MidiLink
  private readonly clock = new LiveClock()
  private readonly doorbell: Doorbell
  private readonly heartbeat: Heartbeat
  private readonly pacer: Pacer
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
    this.pacer = new Pacer(engine, {
      now,
      advanceTo: (time) => this.advanceTo(time),
      cut: () => this.midi.cut(),
    })
    this.link = new LinkThread(this.clock, this.doorbell, () => {
      this.pacer.catchUp()
      this.publisher.markChanged()
    })
    this.publisher = new Publisher(engine, (message) => this.post(message), silent)
    this.scorePlayer = new ScorePlayer(
      engine,
      (time) => this.clock.toMonotonic(time),
      (news) => this.post({ type: 'score', news }),
    )
    this.faults = new Faults((notice) => engine.notify(notice), now)
    this.midi = new MidiLink(ports, this.clock, {
      onMidi: (port, bytes, time) => this.pacer.midiIn(port, bytes, time),
      onPorts: (list) => {
        this.pacer.respond(now(), () => engine.setPorts(list))
        putOffTurboFan()
      },
      onUsesOutputs: (uses) => (this.pacer.feedsOutputs = uses),
      onProblem: (text) => engine.notify({ level: 'warning', text }),
    })
    if (ports.output) sendEverythingTo(ports.output, engine)
  }

  /** Never real-time priority, since scripts run here. */
  askForTimeliness(): void {
    this.pacer.tick = askForTimeliness('prompt').tick
    this.doorbell.preferFutex()
  }

  send(port: string, bytes: MidiBytes, due: number): void {
    const { isRushing } = this.pacer
    this.midi.send(port, bytes, isRushing ? this.engine.clock.inputTime : due, isRushing)
  }

  readonly run = (): void => {
    const until = this.engine.clock.now + RUN_SECONDS
    let turns = 0
    do this.turn(turns++ === 0)
    while (this.engine.clock.now < until && !this.finished && !this.loading && !this.publisher.needsEventLoop)
    // Yields every `RUN_SECONDS`, so that the event loop can do its housekeeping, such as collecting garbage.
    if (this.loading) void this.loading.then(this.run)
    else if (!this.closed) setImmediate(this.run)
  }

  private turn(isFirst: boolean): void {
    this.heartbeat.beat()
    try {
      if (this.finished) this.doorbell.wait(IDLE_WAIT)
      else if (!this.hasBacklog) this.wait()
      const hasMail = this.hasBacklog || this.doorbell.rung
      if (hasMail || isFirst) this.noticeSleep()
      if (hasMail) this.receive()
      if (!this.finished) this.publish()
    } catch (error) {
      this.faults.report(error)
      this.publisher.markChanged()
      this.hasBacklog = true
    }
  }

  private wait(): void {
    const now = this.clock.now()
    const due = this.pacer.nextDue
    const chores = this.publisher.nextDue
    const isPutOff = chores <= now && !this.publisher.updateIsDue(now)
    // Waking costs more than an update does, so one that is due shortly before an event waits for it.
    const wake = isPutOff ? now + PUT_OFF_SECONDS : chores
    const seconds = (due < wake + SHARED_WAKE_SECONDS ? due : wake) - now
    // Where sleeps end on a tick, a wait for less than a millisecond would spin.
    if (seconds > 0) this.doorbell.wait(this.pacer.tick > 0 ? Math.ceil(seconds * 1000) / 1000 : seconds)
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
    this.pacer.respond(this.clock.now(), () => this.engine.hands.release())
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
    this.handle(message)
  }

  private publish(): void {
    this.pacer.catchUp()
    const now = this.clock.now()
    this.publisher.sendSound(now)
    if (this.publisher.updateIsDue(now)) this.sendUpdate()
  }

  private sendUpdate(): void {
    if (this.publisher.sendUpdate(this.clock.now())?.set) this.midi.follow(this.engine.set)
  }

  private handle(message: ToEngineThread): void {
    const { engine, pacer } = this
    switch (message.type) {
      case 'command':
        return pacer.command(message.command)
      case 'open':
        this.withoutHurry(() => pacer.respond(this.clock.now(), () => engine.open(message.set)))
        this.midi.follow(engine.set)
        return this.post({ type: 'opened' })
      case 'import':
        return this.withoutHurry(() => pacer.withReserve(() => engine.bringIn(message.what)))
      case 'setUp':
        return this.setUp()
      case 'resetAudio':
        return this.publisher.resetSound(this.clock.now(), message.pipe)
      case 'flush':
        try {
          return pacer.withReserve(() => this.flush())
        } finally {
          this.post({ type: 'flushed', id: message.id })
        }
      case 'playFor':
        pacer.catchUp()
        return this.playFor(message.commands, message.seconds)
      case 'playScore':
        this.midi.alsoUse(message.ports)
        return pacer.respond(this.clock.now(), () => this.scorePlayer.play(message.score))
      case 'midiThread':
        return this.midi.threadChanged(message.news)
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
    this.askForTimeliness()
    this.heartbeat.beat(true)
    this.loading = Promise.all([this.engine.prepareScripts(), rehearse()]).then(() => {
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
    this.pacer.respond(this.clock.now(), () => this.finish())
    void this.link.ended().then(() => process.exit())
  }

  private post(message: FromEngineThread | ToSupervisor): void {
    // The window sets its clock by an update, so it gets the real time, of which the engine may be ahead.
    this.parent.postMessage(
      message.type === 'update' ? packUpdate({ ...message.update, time: this.clock.now() }) : message,
    )
  }
}
