import { isLive, type AudioPacket, type EngineEvent } from '../../model/events/events'
import { isNoteOn } from '../../model/midi/message'
import { ClockSync } from './clock-sync'
import { EventQueue } from './event-queue'
import { RenderClock } from './render-clock'

/** How long an event may take from its time in the engine to the worklet, and still land on its sample. */
export const SCHEDULING_DELAY = 0.01

/** What a worklet is asked for at a time. */
export const BLOCK_FRAMES = 128

/** A note that is later than this is better left out. */
const STALE_SECONDS = 0.2

interface SoundSource {
  /** Called between blocks, for each event that will be handled. */
  prepare?(event: EngineEvent): void
  handle(event: EngineEvent): void
  render(left: Float32Array, right: Float32Array, start: number, end: number): void
}

/** Plays the engine's packets on a sound, in step with an audio device. `wall` is any real-time clock, in seconds. */
export class LiveRenderer {
  /** How long loops and scripts wait: longer than `SCHEDULING_DELAY` to be heard with slow hardware. */
  loopDelay = SCHEDULING_DELAY
  private readonly clock: RenderClock
  private readonly sync = new ClockSync()
  private readonly queue = new EventQueue()
  private frame = 0

  constructor(
    private readonly sound: SoundSource,
    private readonly sampleRate: number,
    bufferSeconds: number,
  ) {
    this.clock = new RenderClock(bufferSeconds)
  }

  get dropouts(): number {
    return this.clock.dropouts
  }

  /** The engine's time at the end of what has been rendered. */
  get engineTime(): number {
    return this.frame / this.sampleRate - this.sync.offset
  }

  receive({ sentAt, events }: AudioPacket, wall: number): void {
    const { sync, queue } = this
    const now = this.clock.timeAt(wall)
    if (sync.observe(sentAt, now)) this.skipQueued()
    // A device that stands still says nothing about where it will be once it runs.
    if (this.clock.isStalledAt(wall)) sync.forget()
    for (const event of events) {
      const time = event.time + sync.offset
      if (now - time > STALE_SECONDS && startsSound(event)) continue
      this.sound.prepare?.(event)
      if (isLive(event)) queue.addLive(event)
      else queue.append(event, Math.round((time + this.loopDelay) * this.sampleRate))
    }
  }

  /** Fills the next block. It allocates nothing. */
  render(left: Float32Array, right: Float32Array, wall: number): void {
    const { queue, sound, frame } = this
    const { length } = left
    let done = 0
    while (queue.isDueBefore(frame + length)) {
      const due = queue.nextFrame - frame
      if (due > done) {
        sound.render(left, right, done, due)
        done = due
      }
      sound.handle(queue.take())
    }
    sound.render(left, right, done, length)
    this.frame += length
    this.clock.tick(this.frame / this.sampleRate, wall)
  }

  /** Notes whose moment has gone would come as a burst. Everything else counts, or something would stick. */
  private skipQueued(): void {
    while (this.queue.isDueBefore(Infinity)) {
      const event = this.queue.take()
      if (!startsSound(event)) this.sound.handle(event)
    }
  }
}

function startsSound(event: EngineEvent): boolean {
  return event.type === 'midi' ? isNoteOn(event.bytes) : event.type === 'note' || event.type === 'click'
}
