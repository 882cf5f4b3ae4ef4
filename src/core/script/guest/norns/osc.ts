import type { Kernel } from '../protocol'

/** norns' `osc`. Runs inside the sandbox. */
export function installOsc({ host, libraries, callbacks }: Kernel): void {
  let event: unknown
  libraries.osc = {
    /** Only the user says where messages go, so `to` is not used. */
    send: (_to: unknown, path: unknown, args: unknown) => void host('osc.send', path, args),
    get event() {
      return event
    },
    set event(handler: unknown) {
      event = handler
      host('osc.listen', typeof handler === 'function')
    },
  }
  callbacks.osc = () => event
}
