import type { Clock } from '../../time/clock'
import type { ControlGesture, KeyGesture } from '../../model/pattern/gesture'
import { targetKey, type ControlTarget } from '../../model/pattern/target'

export const KEPT_SECONDS = 600
const CHUNK_ENTRIES = 4096
/** Ten minutes at 10,000 messages a second. Only a stream that dense ever takes this much memory: 240 MB. */
const MOST_CHUNKS = 1500
/** Time, beat, what it was, its value, and for a control the value before. */
const FIELDS = 5
/** Codes below this are keys: 128 pitches on 16 channels, pressed or released. */
const FIRST_CONTROL_CODE = 4096

export interface Played {
  readonly time: number
  /** On the clock's present count, as if it had never jumped. */
  readonly beat: number
  readonly gesture: KeyGesture | ControlGesture
  readonly before: number | undefined
  /** Who moved a control. It is not kept for keys. */
  readonly hand: string
}

/** The last ten minutes of playing, in chunks that are dropped as they age. */
export class InputHistory {
  length = 0
  private chunks: Float64Array[] = []
  private readonly controls: { readonly target: ControlTarget; readonly hand: string }[] = []
  /** By hand, then by `targetKey`. */
  private readonly codes = new Map<string, Map<string, number>>()
  private beatsJumped = 0

  constructor(private readonly clock: Clock) {
    clock.jumped.listen((fromBeat) => (this.beatsJumped += clock.beat - fromBeat))
  }

  add(gesture: KeyGesture | ControlGesture, time: number, before: number | undefined, hand: string): void {
    if (this.length % CHUNK_ENTRIES === 0) this.addChunk()
    const chunk = this.chunks.at(-1)!
    const at = (this.length++ % CHUNK_ENTRIES) * FIELDS
    chunk[at] = time
    chunk[at + 1] = this.clock.beatAt(time) - this.beatsJumped
    chunk[at + 2] = this.codeOf(gesture, hand)
    chunk[at + 3] = gesture.type === 'control' ? gesture.value : gesture.velocity
    chunk[at + 4] = before ?? NaN
  }

  timeAt(index: number): number {
    return this.field(index, 0)
  }

  at(index: number): Played {
    const [code, value, before] = [this.field(index, 2), this.field(index, 3), this.field(index, 4)]
    const { target, hand = '' } = this.controls[code - FIRST_CONTROL_CODE] ?? {}
    const gesture: Played['gesture'] = target
      ? { type: 'control', target, value }
      : {
          type: code & 2048 ? 'noteOff' : 'noteOn',
          midiChannel: ((code >> 7) & 15) + 1,
          pitch: code & 127,
          velocity: value,
        }
    const beat = this.field(index, 1) + this.beatsJumped
    return {
      time: this.timeAt(index),
      beat,
      gesture,
      hand,
      before: Number.isNaN(before) ? undefined : before,
    }
  }

  private field(index: number, field: number): number {
    return this.chunks[Math.floor(index / CHUNK_ENTRIES)]![(index % CHUNK_ENTRIES) * FIELDS + field]!
  }

  private addChunk(): void {
    const isOld = (): boolean => this.timeAt(CHUNK_ENTRIES - 1) < this.clock.now - KEPT_SECONDS
    while (this.chunks.length >= MOST_CHUNKS || (this.chunks.length > 0 && isOld())) {
      this.chunks.shift()
      this.length -= CHUNK_ENTRIES
    }
    this.chunks.push(new Float64Array(CHUNK_ENTRIES * FIELDS))
  }

  private codeOf(gesture: KeyGesture | ControlGesture, hand: string): number {
    if (gesture.type !== 'control')
      return (gesture.type === 'noteOff' ? 2048 : 0) + (gesture.midiChannel - 1) * 128 + gesture.pitch
    const { target } = gesture
    const key = targetKey(target)
    if (!this.codes.has(hand)) this.codes.set(hand, new Map())
    const codes = this.codes.get(hand)!
    if (!codes.has(key)) codes.set(key, FIRST_CONTROL_CODE + this.controls.push({ target, hand }) - 1)
    return codes.get(key)!
  }
}
