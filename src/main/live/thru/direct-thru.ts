import { streamOf } from '../../../core/midi/output/streams'
import {
  isChannelMessage,
  isModeMessage,
  isNoteOff,
  isNoteOn,
  STATUS,
  statusOf,
  type MidiBytes,
} from '../../../core/model/midi/message'
import { onChannel, packBytes, peekAtMessage } from '../../../core/model/midi/packed-message'
import type { Dispatcher, Wire } from '../sender/dispatcher'
import { isAfter, nextSerial, ThruOffers, type Offer } from './offers'
import { RecentlySent } from './recently-sent'

/** Further ahead of the engine than this, the rest waits for it. */
const MOST_PASSED = 256
/** One for each key and control of each channel. */
const PLACES = (STATUS.sysEx - STATUS.noteOff) * 128

/** A message that has gone out, and whose copy from the engine is still to come. */
interface Passed {
  serial: number
  port: number
  message: number
  stream: number
}

/**
 * The sender's part in direct thru. It passes live playing on without waiting for the engine, and drops the engine's
 * copy. The engine has the last word: if it sends something else, or nothing, what was passed is taken back.
 */
export class DirectThru implements Wire {
  private offers: ThruOffers | undefined
  private numbered = 0
  private considered = 0
  private answered = 0
  /** The last serial that is no longer waited for. None may overtake another. */
  private settled = 0
  /** The last serial that the engine may have sent itself. */
  private sentByEngine = 0
  private readonly offer: Offer = { route: 0, port: 0, outputChannel: 0, message: 0, time: NaN }
  /** The first `passedCount` are in use, the oldest first. */
  private readonly passed = Array.from({ length: MOST_PASSED }, (): Passed => ({
    serial: 0,
    port: 0,
    message: 0,
    stream: 0,
  }))
  private passedCount = 0
  /** By port and `placeOf`: a control's last message from the engine, or the route that alone holds a key; else 0. */
  private readonly places: (Int32Array | undefined)[] = []
  private readonly recent = new RecentlySent()

  constructor(
    private readonly wire: Wire,
    private readonly now: () => number,
  ) {}

  connect(memory: SharedArrayBuffer): void {
    while (this.passedCount > 0) this.takeBack(this.passed[0]!.port, this.passed[0]!.stream)
    this.offers = new ThruOffers(memory)
    this.numbered =
      this.considered =
      this.answered =
      this.settled =
      this.sentByEngine =
        this.offers.get('answered')
  }

  /** Call it before the end of the queue is read, so that the queue holds all that goes with these serials. */
  look(): void {
    if (!this.offers) return
    this.numbered = this.offers.get('numbered')
    this.answered = this.offers.get('answered')
  }

  /** Call it once the dispatcher has taken in the queue. */
  passOffers(dispatcher: Pick<Dispatcher, 'holdsUp'>): void {
    const { passed, offer, answered } = this
    while (this.passedCount > 0 && !isAfter(passed[0]!.serial, answered))
      this.takeBack(passed[0]!.port, passed[0]!.stream)
    if (isAfter(answered, this.settled)) this.settled = answered
    if (isAfter(answered, this.sentByEngine)) this.sentByEngine = answered
    while (isAfter(this.numbered, this.settled) && this.passedCount < MOST_PASSED) {
      const serial = nextSerial(this.settled)
      if (!isAfter(serial, this.sentByEngine) || !this.offers?.read(serial, offer)) return
      if (this.recent.mayBeEcho(peekAtMessage(offer.message), offer.time)) return
      const bytes = peekAtMessage(onChannel(offer.message, offer.outputChannel))
      if (!this.canTakeBack(offer, bytes) || dispatcher.holdsUp(offer.port, bytes)) return
      this.pass(serial, offer, bytes)
    }
  }

  /** Call it after `passOffers`. See `ThruOfferer.leavesWakingToSender`. */
  mustWakeEngine(): boolean {
    const { offers, considered } = this
    if (!offers) return false
    this.considered = offers.get('numbered')
    if (this.considered === considered) return false
    offers.set('considered', this.considered)
    return isAfter(offers.get('posted'), considered)
  }

  send(port: number, bytes: MidiBytes, time: number, rushed: boolean): void {
    const isCopy = isChannelMessage(bytes) && this.compare(port, bytes, rushed)
    if (isCopy) return
    if (rushed && this.offers) this.sentByEngine = this.offers.get('taken')
    this.transmit(port, bytes, time, rushed)
  }

  isSounding(port: number, bytes: MidiBytes): boolean {
    return this.wire.isSounding(port, bytes)
  }

  releaseAll(): void {
    this.passedCount = 0
    for (const places of this.places) places?.fill(0)
    this.wire.releaseAll()
  }

  /** A release cannot be taken back, so it goes only where the engine is sure to agree. */
  private canTakeBack({ port, route }: Offer, bytes: MidiBytes): boolean {
    if (isNoteOn(bytes)) return !this.wire.isSounding(port, bytes)
    const known = this.placesOn(port)[placeOf(bytes)]
    return isNoteOff(bytes) ? known === route : known !== 0
  }

  private pass(serial: number, { port, route, time }: Offer, bytes: MidiBytes): void {
    this.transmit(port, bytes, time, true)
    if (isKey(bytes)) this.placesOn(port)[placeOf(bytes)] = isNoteOn(bytes) ? route : 0
    const passed = this.passed[this.passedCount++]!
    passed.serial = this.settled = serial
    passed.port = port
    passed.message = packBytes(bytes)
    passed.stream = streamOf(bytes)
  }

  /** Takes a channel message of the engine's. Returns whether it has been passed already. */
  private compare(port: number, bytes: MidiBytes, rushed: boolean): boolean {
    const places = this.placesOn(port)
    if (isModeMessage(bytes)) this.forgetChannel(port, bytes[0]! & 0x0f)
    const stream = streamOf(bytes)
    const first = this.firstOn(port, stream)
    const isCopy = rushed && first >= 0 && this.passed[first]!.message === packBytes(bytes)
    if (isCopy) this.forget(first)
    else if (first >= 0) this.takeBack(port, stream)
    if (!isKey(bytes)) places[placeOf(bytes)] = packBytes(bytes)
    else if (!isCopy) places[placeOf(bytes)] = 0
    return isCopy
  }

  /** Leaves the key or control as the engine has it. Copies that come after this are sent like any other message. */
  private takeBack(port: number, stream: number): void {
    const places = this.placesOn(port)
    for (let first; (first = this.firstOn(port, stream)) >= 0;) {
      const { message } = this.passed[first]!
      this.forget(first)
      const bytes = peekAtMessage(message)
      const place = placeOf(bytes)
      if (isKey(bytes)) {
        places[place] = 0
        const release = (STATUS.noteOff << 16) | (message & 0x0fff00)
        if (isNoteOn(bytes) && this.wire.isSounding(port, bytes))
          this.transmit(port, peekAtMessage(release), this.now(), true)
      } else this.transmit(port, peekAtMessage(places[place]!), this.now(), true)
    }
  }

  private forgetChannel(port: number, channel: number): void {
    for (let index = this.passedCount - 1; index >= 0; index--) {
      const passed = this.passed[index]!
      if (index < this.passedCount && passed.port === port && ((passed.message >> 16) & 0x0f) === channel)
        this.takeBack(port, passed.stream)
    }
    for (let start = channel * 128; start < PLACES; start += 16 * 128)
      this.placesOn(port).fill(0, start, start + 128)
  }

  private firstOn(port: number, stream: number): number {
    for (let index = 0; index < this.passedCount; index++) {
      const passed = this.passed[index]!
      if (passed.port === port && passed.stream === stream) return index
    }
    return -1
  }

  private forget(index: number): void {
    const spare = this.passed[index]!
    this.passed.copyWithin(index, index + 1, this.passedCount)
    this.passed[--this.passedCount] = spare
  }

  private transmit(port: number, bytes: MidiBytes, time: number, rushed: boolean): void {
    this.wire.send(port, bytes, time, rushed)
    if (isChannelMessage(bytes)) this.recent.add(bytes, this.now())
  }

  private placesOn(port: number): Int32Array {
    return (this.places[port] ??= new Int32Array(PLACES))
  }
}

const isKey = (bytes: MidiBytes): boolean => statusOf(bytes) <= STATUS.noteOn

function placeOf(bytes: MidiBytes): number {
  const status = isKey(bytes) ? bytes[0]! | STATUS.noteOn : bytes[0]!
  return ((status - STATUS.noteOff) << 7) | (status < STATUS.program ? bytes[1]! : 0)
}
