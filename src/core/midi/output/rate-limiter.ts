import type { Clock } from '../../time/clock'
import type { Timer } from '../../time/timer-queue'
import {
  isChannelMessage,
  isDataEntry,
  isSelector,
  PAIR_SECONDS,
  STATUS,
  statusOf,
  type MidiBytes,
} from '../../model/midi/message'
import {
  ParameterSelection,
  selectorsFor,
  type SelectedParameter,
} from '../../model/midi/parameter-selection'
import { controlOf, mustPrecede, selectionOf } from './thinning'

/** A 5-pin cable carries 31,250 bits a second, and ten of them make a byte. */
const BYTE_SECONDS = 10 / 31250
/** A control is sent only while the cable's backlog is below this, so controls never delay a note by more. */
const BACKLOG_SECONDS = 0.002

interface WaitingControl {
  readonly parameter: SelectedParameter | null
  /** The latest of each of its bytes, oldest first. */
  readonly messages: MidiBytes[]
}

/**
 * Keeps an output within what a 5-pin cable carries. Notes, pedals and clock go at once; controls take turns in the
 * room that is left, each with its latest value.
 */
export class RateLimiter {
  private enabled = false
  private cableFreeAt = -Infinity
  private readonly waiting = new Map<string, WaitingControl>()
  /** For each CC that may be half of a pair, the byte that came last and alone. */
  private readonly firstHalves = new Map<string, { readonly number: number; readonly time: number }>()
  // By MIDI channel: the parameter that the engine has selected, and the one that the receiver has.
  private readonly intended = Array.from({ length: 16 }, () => new ParameterSelection())
  private readonly received = Array.from({ length: 16 }, () => new ParameterSelection())
  private timer: Timer | undefined

  constructor(
    private readonly clock: Clock,
    private readonly send: (bytes: MidiBytes) => void,
  ) {}

  setEnabled(enabled: boolean): void {
    this.enabled = enabled
    if (!enabled) this.flush()
  }

  push(bytes: MidiBytes): void {
    follow(this.intended, bytes)
    if (!this.enabled || !isChannelMessage(bytes)) return this.transmit(bytes)
    const parameter = this.intended[bytes[0]! & 0x0f]!.current
    // A value is sent with its own selectors, so any that still wait are dropped.
    if (isCc(bytes, isDataEntry)) this.waiting.delete(selectionOf(bytes))
    const control = controlOf(bytes, parameter)
    if (control === undefined) this.flush((waiting) => mustPrecede(waiting, bytes))
    else if (this.mustWait(control, bytes)) return this.hold(control, parameter, bytes)
    this.transmitSelected(bytes, parameter)
  }

  /** Sends at once the controls that are waiting, or those of them that `select` accepts. */
  flush(select?: (bytes: MidiBytes) => boolean): void {
    for (const [control, { messages }] of this.waiting) {
      if (select?.(messages[0]!) ?? true) this.release(control)
    }
  }

  private mustWait(control: string, bytes: MidiBytes): boolean {
    const completesPair = statusOf(bytes) === STATUS.cc && this.completesPair(control, bytes[1]!)
    if (this.waiting.has(control)) return true
    return !completesPair && (this.waiting.size > 0 || this.roomAt() > this.clock.now)
  }

  private completesPair(control: string, number: number): boolean {
    const time = this.clock.now
    const first = this.firstHalves.get(control)
    const completes = first !== undefined && first.number !== number && time - first.time <= PAIR_SECONDS
    if (completes) this.firstHalves.delete(control)
    else this.firstHalves.set(control, { number, time })
    return completes
  }

  private hold(control: string, parameter: SelectedParameter | null, bytes: MidiBytes): void {
    const isPair = statusOf(bytes) === STATUS.cc
    const earlier = isPair ? (this.waiting.get(control)?.messages ?? []) : []
    const otherBytes = earlier.filter((other) => other[1] !== bytes[1])
    this.waiting.set(control, { parameter, messages: [...otherBytes, bytes] })
    this.timer ??= this.waitForRoom()
  }

  private waitForRoom(): Timer {
    return this.clock.at(this.roomAt(), () => {
      for (const control of this.waiting.keys()) {
        if (this.roomAt() > this.clock.now) break
        this.release(control)
      }
      this.timer = this.waiting.size > 0 ? this.waitForRoom() : undefined
    })
  }

  private roomAt(): number {
    return this.cableFreeAt - BACKLOG_SECONDS
  }

  private release(control: string): void {
    const { parameter, messages } = this.waiting.get(control)!
    this.waiting.delete(control)
    for (const bytes of messages) this.transmitSelected(bytes, parameter)
  }

  private transmitSelected(bytes: MidiBytes, parameter: SelectedParameter | null): void {
    const status = bytes[0]!
    const selected = this.received[status & 0x0f]!.current
    const isSelected = selected?.kind === parameter?.kind && selected?.number === parameter?.number
    if (!isSelected && isCc(bytes, isDataEntry)) {
      for (const selector of selectorsFor(status, parameter)) this.transmit(selector)
    }
    this.transmit(bytes)
  }

  private transmit(bytes: MidiBytes): void {
    follow(this.received, bytes)
    if (this.enabled) {
      this.cableFreeAt = Math.max(this.cableFreeAt, this.clock.now) + bytes.length * BYTE_SECONDS
    }
    this.send(bytes)
  }
}

function isCc(bytes: MidiBytes, accepts: (ccNumber: number) => boolean): boolean {
  return statusOf(bytes) === STATUS.cc && accepts(bytes[1]!)
}

function follow(selections: readonly ParameterSelection[], bytes: MidiBytes): void {
  if (isCc(bytes, isSelector)) selections[bytes[0]! & 0x0f]!.select(bytes[1]!, bytes[2]!)
}
