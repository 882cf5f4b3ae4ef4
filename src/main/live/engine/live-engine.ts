import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads'
import type { Command } from '../../../core/model/contract/commands'
import { createEngine, type Engine } from '../../../core/engine/engine'
import type { MidiBytes } from '../../../core/model/midi/message'
import { countSetEvents, emptySet } from '../../../core/model/set/set'
import { requestPriority } from '../../system/priority/priority'
import { failureReported } from '../../threads/supervisor'
import { Wakeup } from '../../threads/wakeup'
import { Heartbeat } from '../../threads/watchdog'
import { LinkClient } from '../link/link-client'
import { LiveClock } from '../live-clock'
import { OscClient } from '../osc/osc-client'
import { Faults } from './faults'
import { MidiClient } from './midi-client'
import { sendEverythingTo } from './one-output'
import { Pacer } from './pacer'
import type { EngineThreadData, FromEngineThread, ToEngineThread } from './protocol'
import { Publisher } from './publisher'
import { rehearse } from './rehearsal'
import { Redraws } from './redraws'
import { ScorePlayer } from './score-player'
import { TakeMatcher } from './take-matcher'

/** Under a flood of input, timers and commands still get their turn this often. */
const MESSAGES_PER_TURN = 64
const RUN_SECONDS = 0.1
/** An update that would delay an event waits for it, or for this long. */
const PUT_OFF_SECONDS = 0.002
const SHARED_WAKE_SECONDS = 0.005
/** After a sleep this long, USB devices may have been disconnected. */
const LONG_SLEEP = 5
const IDLE_WAIT = 0.25
/** With more events than this, even a pad's undo may take long on a slow computer, and must not look like a hang. */
const LARGE_SET = 100_000
/** `playFor` ends this much early, so that an event exactly at its end is not played. */
const JUST_BEFORE = 1e-6

/** Runs the engine on this thread, in real time, until it is told to close. */
export async function runLiveEngine(parent: MessagePort, data: EngineThreadData): Promise<void> {
  const engine = await createEngine({
    set: emptySet(),
    realTime: true,
    onMidiOut: (...message) => live.send(...message),
    onOscOut: (...message) => live.osc.send(...message),
    connectToLink: (origin, onReport) => live.link.connect(origin, onReport),
  })
  if (!data.deferSetUp && !data.noScripts) await engine.prepareScripts()
  if (!data.deferSetUp) await rehearse()
  const live: LiveEngine = new LiveEngine(engine, parent, data)
  if (!data.deferSetUp) live.requestPriority()
  live.run()
}

/** Owns the engine thread's loop: wait for the next event or message, advance the engine, send its MIDI and updates. */
class LiveEngine {
  readonly link: LinkClient
  readonly osc: OscClient
  private readonly midi: MidiClient
  private readonly clock = new LiveClock()
  private readonly wakeup: Wakeup
  private readonly heartbeat: Heartbeat
  private readonly pacer: Pacer
  private readonly publisher: Publisher
  private readonly scorePlayer: ScorePlayer
  private readonly takeMatcher: TakeMatcher
  private readonly faults: Faults
  /** Without a window, nothing is drawn. */
  private readonly redraws: Redraws | undefined
  private hasBacklog = true
  private hasLargeSet = false
  private finished = false
  private closed = false
  /** Set while the script interpreter loads. The next turn waits for it. */
  private loading: Promise<void> | undefined

  constructor(
    private readonly engine: Engine,
    private readonly parent: MessagePort,
    { wakeup, heartbeat, ports = {}, silent = false }: EngineThreadData,
  ) {
    const now = (): number => this.clock.now()
    this.wakeup = new Wakeup(wakeup)
    this.heartbeat = new Heartbeat(heartbeat)
    this.pacer = new Pacer(engine, {
      now,
      advanceTo: (time) => this.advanceTo(time),
      cancelNotes: () => this.midi.cancelNotes(),
      expectLongWork: () => this.heartbeat.beat(true),
    })
    const notify = engine.notify.bind(engine)
    const catchUp = (): void => {
      this.pacer.catchUp()
      this.publisher.markChanged()
    }
    this.link = new LinkClient(this.clock, this.wakeup, catchUp, notify)
    this.osc = new OscClient(this.clock, this.wakeup, {
      onMessage: (message, time) => this.pacer.respond(time, () => engine.oscIn(message, time)),
      onStatus: (status) => this.pacer.respond(now(), () => engine.setOscStatus(status)),
      onWarning: (text) => notify({ level: 'warning', text }),
    })
    this.publisher = new Publisher(engine, (message) => this.post(message), now, silent)
    const makeRoom = (seconds: number): void => {
      this.pacer.runAhead(seconds)
      this.publisher.sendSound(now())
    }
    this.redraws = silent ? undefined : new Redraws(engine, { now, makeRoom })
    this.takeMatcher = new TakeMatcher({ now, makeRoom })
    this.scorePlayer = new ScorePlayer(
      engine,
      (time) => this.clock.toMonotonic(time),
      (event) => this.post({ type: 'score', event }),
    )
    this.faults = new Faults(notify, now)
    this.midi = new MidiClient(engine, ports, this.clock, {
      onMidi: (port, bytes, time) => this.pacer.midiIn(port, bytes, time),
      onPorts: (list) => this.pacer.respond(now(), () => engine.setPorts(list)),
      onUsesOutputs: (uses) => (this.pacer.feedsOutputs = uses),
      startThread: (direction, thread) => this.post({ type: 'startPortThread', direction, thread }),
    })
    failureReported.listen((line) => this.post({ type: 'log', line }))
    if (ports.output) sendEverythingTo(ports.output, engine)
  }

  /** Never real-time priority, since scripts run here. */
  requestPriority(): void {
    this.pacer.tick = requestPriority('prompt').tick
  }

  send(port: string, bytes: MidiBytes, due: number): void {
    const { isResponding } = this.pacer
    this.midi.send(port, bytes, isResponding ? this.engine.clock.inputTime : due, isResponding)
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
    this.heartbeat.beat(this.hasLargeSet)
    try {
      if (this.finished) this.wakeup.wait(IDLE_WAIT)
      else if (!this.hasBacklog) this.wait()
      if (isFirst) this.noticeSleep()
      if (isFirst || this.hasBacklog || this.wakeup.isPending) this.receive()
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
    const publishing = this.publisher.nextDue
    const isPutOff = publishing <= now && !this.publisher.updateIsDue(now)
    // Waking costs more than an update does, so one that is due shortly before an event waits for it.
    const wake = isPutOff ? now + PUT_OFF_SECONDS : publishing
    const seconds = (due < wake + SHARED_WAKE_SECONDS ? due : wake) - now
    // Where sleeps end on a tick, a wait for less than a millisecond would spin.
    if (seconds > 0) this.wakeup.wait(this.pacer.tick > 0 ? Math.ceil(seconds * 1000) / 1000 : seconds)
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
    if (slept >= LONG_SLEEP) this.midi.reconnect()
    const text = `The computer slept or stalled for ${Math.round(slept)} s. The music carries on where it was.`
    this.engine.notify({ level: 'info', text })
    this.publisher.markChanged()
  }

  private receive(): void {
    this.wakeup.reset()
    this.link.receive()
    let count = 0
    while (count < MESSAGES_PER_TURN && this.midi.receive()) count++
    const hadOsc = !this.finished && this.osc.receive()
    this.hasBacklog = count === MESSAGES_PER_TURN || hadOsc
    const message = receiveMessageOnPort(this.parent)?.message as ToEngineThread | undefined
    if (message || count > 0 || hadOsc) this.publisher.markChanged()
    if (!message) return
    this.hasBacklog = true
    this.handle(message)
  }

  private publish(): void {
    this.pacer.catchUp()
    const now = this.clock.now()
    this.publisher.sendSound(now)
    if (!this.publisher.updateIsDue(now)) return
    this.redraws?.drawIfDue()
    this.sendUpdate()
    const hasMoreToMatch = this.takeMatcher.work(this.engine.set)
    if (hasMoreToMatch || (this.redraws && this.engine.wantsRedraw)) this.publisher.markChanged()
  }

  private sendUpdate(): void {
    const update = this.publisher.sendUpdate(this.clock.now())
    this.midi.follow(update)
    if (update?.set) this.measureSet()
  }

  private measureSet(): void {
    this.hasLargeSet = countSetEvents(this.engine.set) > LARGE_SET
  }

  private handle(message: ToEngineThread): void {
    const { engine, pacer } = this
    switch (message.type) {
      case 'command':
        return pacer.command(message.command)
      case 'open':
        this.heartbeat.beat(true)
        pacer.respond(this.clock.now(), () => engine.open(message.set))
        this.measureSet()
        return this.post({ type: 'opened' })
      case 'import':
        pacer.withReserve(() => engine.bringIn(message.what))
        return this.measureSet()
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
      case 'osc':
        return this.osc.follow(message.settings)
      case 'midiThread':
        return this.midi.threadChanged(message.change)
      case 'close':
        return this.close()
    }
  }

  private setUp(): void {
    this.requestPriority()
    this.heartbeat.beat(true)
    this.loading = Promise.all([this.engine.prepareScripts(), rehearse()]).then(() => {
      // Waiting for a slow disk takes none of the processor, and so would pass for sleep.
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
    void Promise.all([this.link.ended(), this.osc.close()]).then(() => process.exit())
  }

  private post(message: FromEngineThread): void {
    this.parent.postMessage(message)
  }
}
