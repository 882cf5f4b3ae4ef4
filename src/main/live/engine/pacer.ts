import type { Engine } from '../../../core/engine/engine'
import type { Command } from '../../../core/model/contract/commands'

/** The engine wakes at least this long before a message is due. A busy machine can keep it waiting for about as long. */
const LEAST_MARGIN = 0.006
/** Whatever the musician changes is heard in the loops this much later, so the margin stays small. */
const MOST_MARGIN = 0.025
/** It then works out this much more, so as not to wake for every message. */
const BATCH = 0.004
/** The margin is this many times the longest recent delay, which is forgotten by half in this many seconds. */
const SAFETY = 1.5
const HALF_LIFE = 4
/** How far ahead the music is worked out before a job that may take long. */
const RESERVE = 0.05
/** A key that has waited longer for the page is taken to be this many seconds old. */
const OLDEST_KEY = 0.1

/** Their time grows with a pattern or a script, and nobody plays them in rhythm. */
const SLOW_COMMANDS =
  /^(undo|redo|script\.(edit|run|runBlock)|(lane|selection)\.(?!update).*|slot\.(double|halve|duplicate))$/
const PLAY_COMMANDS = /^(transport\.(play|toggle)|song\.(play|return))$/

export interface PacerHost {
  now(): number
  /** The engine's `advanceTo`, for a host that deals with its faults. */
  advanceTo(time: number): void
  /** What has been worked out but not yet sent must not be played. */
  cancelNotes(): void
  /** What comes next may take long. */
  expectLongWork(): void
}

/** For a job that can wait for a good moment. */
export interface RoomMaker {
  now(): number
  /** Works out the music for so many seconds more, and sends it on. */
  makeRoom(seconds: number): void
}

/**
 * Keeps the engine's time a little ahead of the real one while it plays to MIDI outputs, so that the sender has each
 * message before it is due. What the musician does is handled at the engine's time, but its messages go at once.
 */
export class Pacer {
  /** Without it the engine keeps to the real time: the sound has an allowance of its own. */
  feedsOutputs = false
  /** The length of the tick on which this thread's sleeps end, if they do. */
  tick = 0
  /** The engine is handling something that the musician did, so its messages go at once. */
  isResponding = false
  private startsOnTime = false
  private longestDelay = MOST_MARGIN
  /** Before the first Play, V8 has not optimised the engine, so the margin stays at its widest. */
  private hasPlayed = false
  private delayedAt = 0
  private caughtUpAt = 0
  private lastKeyAt = -Infinity

  constructor(
    private readonly engine: Engine,
    private readonly host: PacerHost,
  ) {
    const cancelNotes = (): void => void (this.isResponding && host.cancelNotes())
    engine.panicked.listen(cancelNotes)
    engine.clock.stopped.listen(cancelNotes)
    // The first beat keeps its distance from the second, unless a leader has already played it.
    engine.clock.starting.listen(() => void (this.isResponding &&= !this.startsOnTime))
  }

  /** When `catchUp` is next needed. */
  get nextDue(): number {
    return Math.min(this.engine.nextDue() - this.margin, this.nextLaunch - RESERVE)
  }

  /** A scene can change every slot and hundreds of values on one line, which is a job that may take long. */
  private get nextLaunch(): number {
    return this.feedsOutputs ? this.engine.nextLaunch() : Infinity
  }

  private get margin(): number {
    const margin = Math.min(MOST_MARGIN, Math.max(LEAST_MARGIN, this.longestDelay * SAFETY))
    return this.tick + (this.feedsOutputs ? margin : 0)
  }

  private get lead(): number {
    return this.margin + (this.feedsOutputs ? BATCH : 0)
  }

  /** Works out what is coming, and learns how long that can take. */
  catchUp(): void {
    const { host } = this
    const wanted = Math.max(this.nextDue, this.caughtUpAt)
    const [start, launch] = [host.now(), this.nextLaunch]
    host.advanceTo(Math.max(start + this.lead, launch - RESERVE <= start ? launch : 0))
    const now = (this.caughtUpAt = host.now())
    this.hasPlayed ||= this.engine.clock.running
    const remembered = this.longestDelay * (this.hasPlayed ? 2 ** ((this.delayedAt - now) / HALF_LIFE) : 1)
    this.longestDelay = Math.min(MOST_MARGIN, Math.max(remembered, now - wanted))
    this.delayedAt = now
  }

  /** `time` is when the driver saw it. */
  midiIn(port: string, bytes: readonly number[], time: number): void {
    const isLeader = bytes[0]! >= 0xf8
    // The next batch of the loops can wait until this has been passed on.
    this.respond(time, () => this.engine.midiIn(port, bytes, time), !isLeader, this.margin)
  }

  command(command: Command): void {
    const obey = (): void => this.engine.command(command)
    const runsScript = PLAY_COMMANDS.test(command.type) && this.engine.scriptAwaitsPlay
    if (runsScript || SLOW_COMMANDS.test(command.type)) this.withReserve(obey)
    else this.respond(command.type === 'hand.note' ? this.timeOfKey(command.age) : this.host.now(), obey)
  }

  /** Keys keep their order, however long each has waited. */
  private timeOfKey(age = 0): number {
    return (this.lastKeyAt = Math.max(this.lastKeyAt, this.host.now() - Math.min(age, OLDEST_KEY)))
  }

  /** Handles something that happened at `time`. */
  respond(time: number, work: () => void, startsOnTime = true, lead = this.lead): void {
    const { clock } = this.engine
    this.host.advanceTo(time + lead)
    clock.inputAge = clock.now - time
    this.startsOnTime = startsOnTime
    this.isResponding = true
    try {
      work()
      this.host.advanceTo(clock.now)
    } finally {
      clock.inputAge = 0
      this.isResponding = false
    }
  }

  /** Works out so many seconds more than usual, for a short job. */
  runAhead(seconds: number): void {
    this.host.advanceTo(this.host.now() + this.lead + Math.min(seconds, RESERVE))
  }

  /** Gives the sender enough to go on with meanwhile. The work takes effect at the end of that. */
  withReserve(work: () => void): void {
    const { host } = this
    host.advanceTo(host.now() + (this.feedsOutputs ? Math.max(RESERVE, this.lead) : this.lead))
    host.expectLongWork()
    work()
    this.caughtUpAt = host.now()
  }
}
