import type { AudioPacket, EngineEvent } from '../../../core/model/events/events'
import type { Engine } from '../../../core/engine/engine'
import type { Update } from '../../../core/model/contract/state'
import { PipeWriter } from '../../relay/pipe'
import type { FromEngineThread } from './protocol'

const UPDATE_SECONDS = 1 / 30
/** A packet is sent at least this often, so it is also the longest that the thread sleeps. */
const KEEP_ALIVE_SECONDS = 0.25
/** An update waits for a gap this long between events, so as not to delay one, but at most for `UPDATE_SECONDS`. */
const UPDATE_ROOM = 0.002

function isForSound(event: EngineEvent): boolean {
  if (event.type === 'midi') return event.to.kind === 'instrument'
  return event.type !== 'print' && event.type !== 'error'
}

/** Sends out what the engine does: sound at once, and changes of state about 30 times a second. */
export class Publisher {
  private events: EngineEvent[] = []
  private lastPacket = -Infinity
  private lastUpdate = -Infinity
  private mayHaveChanged = true
  /** Without one, the sound is posted like everything else. */
  private pipe: PipeWriter | undefined

  constructor(
    private readonly engine: Engine,
    private readonly post: (message: FromEngineThread) => void,
    private readonly now: () => number,
    private readonly silent: boolean,
  ) {
    if (silent) return
    engine.events.listen((event) => {
      if (isForSound(event)) this.events.push(event)
    })
  }

  /** When there is next something to send. */
  get nextDue(): number {
    const update = this.lastUpdate + (this.mayHaveChanged ? UPDATE_SECONDS : KEEP_ALIVE_SECONDS)
    return Math.min(update, this.lastPacket + KEEP_ALIVE_SECONDS)
  }

  /** The thread must let its event loop turn before it next sleeps, or sound would wait in the pipe. */
  get needsEventLoop(): boolean {
    return this.pipe?.isBusy ?? false
  }

  /** The engine has done something, so its state may have changed. */
  markChanged(): void {
    this.mayHaveChanged = true
  }

  sendSound(now: number): void {
    if (this.pipe?.needsReset) return this.sendReset(now)
    if (this.events.length === 0 && now < this.lastPacket + KEEP_ALIVE_SECONDS) return
    this.sendPacket({ sentAt: now, events: this.events })
  }

  /** Brings a new worklet up to date, and from now on reaches it by the relay's `pipe` if there is one. */
  resetSound(now: number, pipe?: string): void {
    this.sendSound(now)
    this.pipe?.close()
    this.pipe = pipe === undefined ? undefined : new PipeWriter(pipe)
    this.sendReset(now)
  }

  updateIsDue(now: number): boolean {
    const overdue = now - this.lastUpdate - (this.mayHaveChanged ? UPDATE_SECONDS : KEEP_ALIVE_SECONDS)
    return overdue >= UPDATE_SECONDS || (overdue >= 0 && this.engine.nextDue() - now > UPDATE_ROOM)
  }

  sendUpdate(now: number): Update | undefined {
    this.lastUpdate = now
    const update = this.engine.takeUpdate()
    this.mayHaveChanged = update !== undefined
    // The window sets its clock by an update, so it gets the real time, of which the engine may be ahead.
    if (update) this.post({ type: 'update', update: { ...update, time: this.now() } })
    return update
  }

  private sendReset(now: number): void {
    const { engine } = this
    const { now: time, beat } = engine.clock
    const reset: EngineEvent = { time, beat, from: 'engine', type: 'reset', state: engine.soundState() }
    this.sendPacket({ sentAt: now, events: [reset, ...engine.heldEvents().filter(isForSound)] })
  }

  private sendPacket(packet: AudioPacket): void {
    if (this.pipe) this.pipe.write(packet)
    else if (!this.silent) this.post({ type: 'audio', packet })
    this.events = []
    this.lastPacket = packet.sentAt
  }
}
