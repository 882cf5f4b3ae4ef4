import { streamOf } from '../../../core/midi/output/streams'
import type { ThruRoute } from '../../../core/midi/thru-routes'
import {
  channelOf,
  isChannelMessage,
  isDataEntry,
  isReservedCc,
  isValidMessage,
  STATUS,
  statusOf,
  type MidiBytes,
} from '../../../core/model/midi/message'
import { packBytes } from '../../../core/model/midi/packed-message'
import { isContinuous } from '../../../core/model/pattern/target'
import { Doorbell } from '../time/doorbell'
import { isAfter, nextSerial, ThruOffers } from './offers'

/** Routes count from 1, and no number is used twice. */
export interface NumberedRoute extends ThruRoute {
  readonly route: number
  readonly port: number
}

export interface ThruOrder {
  readonly offers: SharedArrayBuffer
  readonly senderDoorbell: SharedArrayBuffer
  readonly routes: readonly NumberedRoute[]
}

/** Goes to the engine with a message. */
export interface Ticket {
  readonly serial: number
  readonly isOffered: boolean
}

/** The ports thread's part in direct thru: it numbers what comes in, and offers the sender whatever has a route. */
export class ThruOfferer {
  private serial = 0
  private sender: { readonly offers: ThruOffers; readonly doorbell: Doorbell } | undefined
  private routes: readonly NumberedRoute[] = []

  follow({ offers, senderDoorbell, routes }: ThruOrder): void {
    this.sender = { offers: new ThruOffers(offers), doorbell: new Doorbell(senderDoorbell) }
    this.routes = routes
  }

  /** Ticks and active sensing get no ticket, since nothing that is played has to wait for them. */
  receive(input: string, bytes: MidiBytes, time: number): Ticket | undefined {
    if (bytes[0] === STATUS.tick || bytes[0] === STATUS.activeSensing) return undefined
    const { sender } = this
    const serial = (this.serial = nextSerial(this.serial))
    const found = this.routeOf(input, bytes)
    if (found) {
      const { route, port, outputChannel } = found
      sender?.offers.write(serial, { route, port, outputChannel, message: packBytes(bytes), time })
    }
    sender?.offers.set('numbered', serial)
    if (found) sender?.doorbell.ring()
    return { serial, isOffered: found !== undefined }
  }

  /**
   * Call it once the message is posted to the engine. An engine that woke now could take the sender's core, so it is
   * woken by whichever is later: this thread, or the sender when it has considered the offer.
   */
  leavesWakingToSender({ serial, isOffered }: Ticket): boolean {
    const offers = this.sender?.offers
    if (!isOffered || !offers) return false
    offers.set('posted', serial)
    return isAfter(serial, offers.get('considered'))
  }

  private routeOf(input: string, bytes: MidiBytes): NumberedRoute | undefined {
    const route = this.routes.find((each) => each.input === input && each.inputChannel === channelOf(bytes))
    // The engine may have taken it back, as when the sender has failed.
    if (!route || route.route < this.sender!.offers.get('firstValidRoute')) return undefined
    return isPlain(bytes) && !route.mapped.includes(streamOf(bytes)) ? route : undefined
  }
}

/** Notes, and controls of which only the last value counts. The engine has rules of its own for the rest. */
function isPlain(bytes: MidiBytes): boolean {
  if (!isValidMessage(bytes) || !isChannelMessage(bytes)) return false
  if (statusOf(bytes) !== STATUS.cc) return statusOf(bytes) !== STATUS.program
  const number = bytes[1]!
  return !isReservedCc(number) && !isDataEntry(number) && isContinuous({ kind: 'cc', midiChannel: 1, number })
}
