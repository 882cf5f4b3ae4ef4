const SLOTS = 256
const FIELD = { serial: 0, route: 1, port: 2, outputChannel: 3, message: 4, count: 5 } as const
const CELL = {
  numbered: 0,
  posted: 1,
  considered: 2,
  taken: 3,
  answered: 4,
  firstValidRoute: 5,
  count: 6,
} as const
type Cell = Exclude<keyof typeof CELL, 'count'>
const TIMES_BYTES = SLOTS * Float64Array.BYTES_PER_ELEMENT
const WORDS = CELL.count + SLOTS * FIELD.count

/** A message from an input that may go straight to an output. */
export interface Offer {
  route: number
  /** The sender's number for the output. */
  port: number
  outputChannel: number
  /** Packed, as it came. */
  message: number
  /** When the driver saw it. */
  time: number
}

/** Serials wrap round. */
export const nextSerial = (serial: number): number => (serial + 1) | 0
export const isAfter = (serial: number, other: number): boolean => ((serial - other) | 0) > 0

/**
 * The memory that the three threads of direct thru share. Each message from the inputs has a serial. The ports thread
 * has `numbered` it, and may have offered it and `posted` it to the engine, while the sender `considered` it. The
 * engine has then `taken` it, and has `answered` it once all that it sends for it is in the queue.
 */
export class ThruOffers {
  private readonly times: Float64Array
  private readonly words: Int32Array

  /** For when the messages up to `serial` have been dealt with. */
  static after(serial: number): ThruOffers {
    const offers = new ThruOffers(new SharedArrayBuffer(TIMES_BYTES + WORDS * Int32Array.BYTES_PER_ELEMENT))
    for (const cell of ['numbered', 'posted', 'considered', 'taken', 'answered'] as const)
      offers.set(cell, serial)
    return offers
  }

  constructor(readonly memory: SharedArrayBuffer) {
    this.times = new Float64Array(memory, 0, SLOTS)
    this.words = new Int32Array(memory, TIMES_BYTES)
  }

  get(cell: Cell): number {
    return Atomics.load(this.words, CELL[cell])
  }

  set(cell: Cell, value: number): void {
    Atomics.store(this.words, CELL[cell], value)
  }

  /** Call it before the serial is `numbered`. */
  write(serial: number, { route, port, outputChannel, message, time }: Offer): void {
    const { words } = this
    const at = startOf(serial)
    // Written first and read last, so that a reader can tell that it has been overtaken.
    Atomics.store(words, at + FIELD.serial, serial)
    words[at + FIELD.route] = route
    words[at + FIELD.port] = port
    words[at + FIELD.outputChannel] = outputChannel
    words[at + FIELD.message] = message
    this.times[serial & (SLOTS - 1)] = time
  }

  /** Returns false if the message was not offered, or its route no longer holds. */
  read(serial: number, offer: Offer): boolean {
    const { words } = this
    const at = startOf(serial)
    offer.route = words[at + FIELD.route]!
    offer.port = words[at + FIELD.port]!
    offer.outputChannel = words[at + FIELD.outputChannel]!
    offer.message = words[at + FIELD.message]!
    offer.time = this.times[serial & (SLOTS - 1)]!
    return Atomics.load(words, at + FIELD.serial) === serial && offer.route >= this.get('firstValidRoute')
  }
}

const startOf = (serial: number): number => CELL.count + (serial & (SLOTS - 1)) * FIELD.count
