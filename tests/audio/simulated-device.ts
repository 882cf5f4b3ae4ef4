import { LiveRenderer } from '../../src/core/sound/live/live-renderer'
import type { EngineEvent, EventBody, Emitter } from '../../src/core/model/events/events'

export const RATE = 48000
const BLOCK = 128

export function midi(...bytes: number[]): EventBody {
  return { type: 'midi', to: { kind: 'instrument', instrument: 'keys' }, bytes }
}

/** A LiveRenderer between an engine and an audio device, each with a clock of its own. */
export class SimulatedDevice {
  /** True time. */
  now = 0
  /** The engine's clock minus true time, and the same for the wall clock. */
  engineOffset = 1234.5
  wallOffset = 1.7e9
  /** How long the next packet takes. */
  transit = () => 0.0005
  suspended = false
  /** `at` is the true time at which the device reaches the event's frame, less its constant latency. */
  readonly heard: { event: EngineEvent; frame: number; at: number }[] = []
  readonly player: LiveRenderer

  private frame = 0
  private inBlock = 0
  private frameAtCallback = 0
  private nextCallback = 0
  private heldUntil = 0
  private nextHeartbeat = 0.1
  private readonly inFlight: { arrives: number; sentAt: number; events: EngineEvent[] }[] = []
  private readonly block = new Float32Array(BLOCK)
  private readonly trueRate: number

  constructor(
    private readonly bufferFrames = 512,
    ppm = 0,
  ) {
    this.trueRate = RATE * (1 + ppm / 1e6)
    const handle = (event: EngineEvent) => {
      const frame = this.frame + this.inBlock
      this.heard.push({ event, frame, at: this.now + (frame - this.frameAtCallback) / this.trueRate })
    }
    const render = (_left: unknown, _right: unknown, _start: number, end: number) =>
      (this.inBlock = end % BLOCK)
    this.player = new LiveRenderer({ handle, render }, RATE, bufferFrames / RATE)
  }

  send(from: Emitter, ...bodies: EventBody[]) {
    const sentAt = this.now + this.engineOffset
    const events = bodies.map((body) => ({ time: sentAt, beat: 0, from, ...body }))
    const arrives = Math.max(this.now + this.transit(), this.inFlight.at(-1)?.arrives ?? 0)
    this.inFlight.push({ arrives, sentAt, events })
  }

  /** Holds up the next callback. Unless the device has enough in hand to catch up, that time is lost. */
  stall(seconds: number, { catchesUp = false } = {}) {
    this.heldUntil = this.now + seconds
    if (!catchesUp) this.nextCallback += seconds
  }

  run(seconds: number) {
    const end = this.now + seconds
    for (;;) {
      const callback = Math.max(this.nextCallback, this.heldUntil)
      this.now = Math.min(end, callback, this.nextHeartbeat, this.inFlight[0]?.arrives ?? Infinity)
      const wall = Math.floor((this.now + this.wallOffset) * 1000) / 1000
      if (this.now === this.inFlight[0]?.arrives) this.player.receive(this.inFlight.shift()!, wall)
      else if (this.now === callback) this.callBack(wall)
      else if (this.now === this.nextHeartbeat) {
        this.send('engine')
        this.nextHeartbeat += 0.25
      } else return
    }
  }

  /** A loop of notes, eight a second. Gives the note-ons that were heard meanwhile, and how long each took. */
  playLoop(seconds: number) {
    const first = this.heard.length
    for (let step = 0; step < seconds * 8; step++) {
      this.send('slot 1', midi(0x90, step % 128, 100))
      this.run(0.1)
      this.send('slot 1', midi(0x80, step % 128, 0))
      this.run(0.025)
    }
    return this.heard
      .slice(first)
      .filter(({ event }) => event.type === 'midi' && event.bytes[0] === 0x90)
      .map((note) => ({ ...note, delay: note.at - (note.event.time - this.engineOffset) }))
  }

  heldNotes() {
    const held = new Set<number>()
    for (const { event } of this.heard) {
      if (event.type !== 'midi') continue
      if (event.bytes[0] === 0x90) held.add(event.bytes[1]!)
      if (event.bytes[0] === 0x80) held.delete(event.bytes[1]!)
    }
    return [...held]
  }

  private callBack(wall: number) {
    this.nextCallback += this.bufferFrames / this.trueRate
    if (this.suspended) return
    for (; this.frame < this.frameAtCallback + this.bufferFrames; this.frame += BLOCK)
      this.player.render(this.block, this.block, wall)
    this.frameAtCallback = this.frame
  }
}
