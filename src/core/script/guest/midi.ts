import type { Kernel } from './protocol'

/** `midi`, with norns' `connect`. Runs inside the sandbox. */
export function installMidi({ host, attempt, callbacks }: Kernel): void {
  const { Array, Object, Map, Uint8Array } = globalThis
  const PORT_COUNT = 16
  /** The methods of a connection, each with the fields that its arguments give. */
  const MESSAGES = {
    note_on: 'note vel ch',
    note_off: 'note vel ch',
    cc: 'cc val ch',
    pitchbend: 'val ch',
    key_pressure: 'note val ch',
    channel_pressure: 'val ch',
    program_change: 'val ch',
    song_position: 'lsb msb',
    song_select: 'val',
    start: '',
    stop: '',
    continue: '',
    clock: '',
  }
  type HeardMessage = { bytes: number[]; port: string }
  /** By the object whose `event` it is. */
  const listeners = new Map<object, (message: HeardMessage) => void>()
  const connections = new Map<unknown, object>()

  /** Setting `event` is what makes a script hear MIDI. */
  function withEvent<Owner extends object>(
    owner: Owner,
    pass: (event: unknown, message: HeardMessage) => void,
  ): Owner {
    let event: unknown
    return Object.defineProperty(owner, 'event', {
      enumerable: true,
      configurable: true,
      get: () => event,
      set(handler: unknown) {
        event = handler
        if (typeof handler === 'function') listeners.set(owner, (message) => pass(handler, message))
        else listeners.delete(owner)
        host('midi.listen', listeners.size > 0)
      },
    })
  }

  const bytesOf = (message: unknown): unknown =>
    message instanceof Uint8Array
      ? Array.from(message)
      : ((message as HeardMessage | undefined)?.bytes ?? message)

  /** `output` is null for a port with nothing on it. */
  function connection(name: string, output: string | null, hears: (port: string) => boolean): object {
    const send = (message: unknown): void => {
      const isDescribed = (message as { type?: unknown } | undefined)?.type !== undefined
      const bytes = isDescribed ? host('midi.to_data', message) : bytesOf(message)
      if (output !== null) host('midi.send', bytes, output)
    }
    const methods = Object.entries(MESSAGES).map(([type, fields]) => {
      const names = fields.split(' ')
      const described = (args: unknown[]): object =>
        Object.fromEntries(names.map((field, at) => [field, args[at]]))
      return [type, (...args: unknown[]) => send({ ...described(args), type })]
    })
    return withEvent({ name, send, ...Object.fromEntries(methods) }, (event, { port, bytes }) => {
      if (hears(port)) attempt(event, [[...bytes]])
    })
  }

  function open(port: unknown): object {
    if (typeof port === 'string') return connection(port, port, (input) => input === port)
    if (port === 1) return connection('main output', '', () => true)
    const instrument = host('midi.instrumentAt', port, PORT_COUNT) as string | null
    return connection(instrument ?? 'none', instrument, () => false)
  }

  function connect(port: unknown = 1): object {
    if (!connections.has(port)) connections.set(port, open(port))
    return connections.get(port)!
  }

  const midi = {
    note: (...args: unknown[]) => host('midi.note', ...args),
    cc: (...args: unknown[]) => host('midi.cc', ...args),
    send: (message: unknown, port: unknown) => void host('midi.send', bytesOf(message), port),
    to_msg: (data: unknown) => host('midi.to_msg', bytesOf(data)),
    to_data: (message: unknown) => host('midi.to_data', message),
    connect,
    get vports(): object[] {
      return Array.from({ length: PORT_COUNT }, (_, index) => connect(index + 1))
    },
  }
  Object.assign(globalThis, { midi: withEvent(midi, (event, message) => attempt(event, [message])) })
  callbacks.midi = () => (message: HeardMessage) => [...listeners.values()].forEach((hear) => hear(message))
}
