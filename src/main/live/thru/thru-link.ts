import type { ThruRoute } from '../../../core/midi/thru-routes'
import { sameData } from '../../../core/util/objects'
import type { SenderLink } from '../sender/sender-link'
import type { ThruOrder, Ticket } from './offerer'
import { ThruOffers } from './offers'

/** The engine's part in direct thru: it says which routes hold, and how far it has got with the inputs. */
export class ThruLink {
  private offers = ThruOffers.after(0)
  private sender: SenderLink | undefined
  private routes: readonly ThruRoute[] = []
  private nextRoute = 1

  constructor(
    private readonly findRoutes: () => readonly ThruRoute[],
    private readonly tellPorts: (order: ThruOrder) => void,
  ) {}

  /** Call it when either thread comes or goes. A new ports thread counts from the start. */
  restart(sender: SenderLink | undefined, hasNewPorts: boolean): void {
    this.revoke()
    this.offers = ThruOffers.after(hasNewPorts ? 0 : this.offers.get('answered'))
    this.sender = sender
    this.revoke()
    sender?.post({ type: 'thru', offers: this.offers.memory })
  }

  /** Call it after anything that may have changed a route. */
  refresh(): void {
    const { sender } = this
    if (!sender) return
    const routes = this.findRoutes()
    if (sameData(routes, this.routes)) return
    this.revoke()
    this.routes = routes
    this.tellPorts({
      offers: this.offers.memory,
      senderDoorbell: sender.doorbell.memory,
      routes: routes.map((each) => ({
        ...each,
        route: this.nextRoute++,
        port: sender.numberOf(each.output),
      })),
    })
  }

  /** `handle` gives the message to the engine. */
  answer({ serial, isOffered }: Ticket, handle: () => void): void {
    this.offers.set('taken', serial)
    if (isOffered) this.sender?.holdDoorbell()
    try {
      handle()
      this.refresh()
    } finally {
      this.offers.set('answered', serial)
      if (isOffered) this.sender?.ring()
    }
  }

  private revoke(): void {
    this.offers.set('firstValidRoute', this.nextRoute)
    this.routes = []
  }
}
