import type { Kernel } from '../protocol'
import type { ScriptTimer } from './timer'

/** norns' `lattice`: one pulse on the beat clock, which turns sprockets at their own divisions. Runs inside the sandbox. */
export function installLattice(
  { host, libraries, attempt, expectNumber }: Kernel,
  newTimer: (name: string) => ScriptTimer,
): void {
  const { Math, Object } = globalThis
  /** Of a pulse. A third of a beat is not quite a whole number of them in floating point. */
  const ROUNDING = 1e-6
  const within = (name: string, value: unknown, low: number, high: number): number =>
    Math.min(high, Math.max(low, expectNumber('lattice', name, value)))
  const positive = (name: string, value: unknown): number =>
    (expectNumber('lattice', name, value) > 0
      ? value
      : host('refuse', 'lattice', name, 'above 0', value)) as number

  class Switched {
    enabled = true
    start(): void {
      this.enabled = true
    }
    stop(): void {
      this.enabled = false
    }
    toggle(): void {
      if (this.enabled) this.stop()
      else this.start()
    }
  }

  type SprocketOptions = Partial<
    Record<'action' | 'division' | 'enabled' | 'swing' | 'delay' | 'order', unknown>
  >

  class Sprocket extends Switched {
    action: unknown
    division!: number
    swing!: number
    delay: number
    readonly order: number
    /** In pulses since its last step. Before the first step it counts from the start, and the delay is that step's length. */
    #elapsed = 0
    #steps = 0
    readonly #lattice: Lattice

    constructor(
      lattice: Lattice,
      readonly id: number,
      { action, division = 1 / 4, enabled = true, swing = 50, delay = 0, order = 3 }: SprocketOptions,
    ) {
      super()
      this.#lattice = lattice
      this.action = action
      this.enabled = !!enabled
      this.delay = within('delay', delay, 0, 1)
      this.order = within('order', order, 1, 5)
      this.set_division(division)
      this.set_swing(swing)
    }

    set_action(action: unknown): void {
      this.action = action
    }
    set_division(division: unknown): void {
      this.division = positive('division', division)
    }
    set_swing(swing: unknown): void {
      this.swing = within('swing', swing, 0, 100)
    }
    set_delay(given: unknown): void {
      const delay = within('delay', given, 0, 1)
      if (this.#steps > 0) this.#elapsed -= (delay - this.delay) * this.#period
      this.delay = delay
    }
    destroy(): void {
      this.stop()
      delete this.#lattice.sprockets[this.id]
    }

    /** A step falls on the pulse in which it is due. */
    static turn(sprocket: Sprocket, transport: number): void {
      const length = sprocket.#length
      const late = sprocket.#elapsed++ - length
      if (late + 1 <= ROUNDING) return
      // A division that has just become shorter goes on in its new grid, with no burst to catch up.
      sprocket.#elapsed = (late < 1 ? late : late % sprocket.#period) + 1
      sprocket.#steps++
      attempt(sprocket.action, [transport])
    }

    /** Puts it where it would be after so many pulses. */
    static wind(sprocket: Sprocket, pulses: number): void {
      const pairs = Math.max(0, Math.floor(pulses / (2 * sprocket.#period)) - 1)
      sprocket.#steps = 0
      sprocket.#elapsed = pulses - pairs * 2 * sprocket.#period
      for (; sprocket.#elapsed - sprocket.#length > ROUNDING; sprocket.#steps++)
        sprocket.#elapsed -= sprocket.#length
    }

    get #period(): number {
      return 4 * this.division * this.#lattice.ppqn
    }
    get #length(): number {
      const swung = (this.#steps % 2 === 1 ? this.swing : 100 - this.swing) / 50
      return this.#period * (this.#steps === 0 ? this.delay : swung)
    }
  }

  class Lattice extends Switched {
    override enabled = false
    transport = 0
    readonly auto: boolean
    readonly ppqn: number
    readonly sprockets: Record<number, Sprocket> = {}
    readonly #timer = newTimer('lattice')
    #made = 0
    #inOrder: Sprocket[] = []
    #isPulsing = false

    constructor({ auto = true, ppqn = 96 }: { auto?: unknown; ppqn?: unknown }) {
      super()
      this.auto = !!auto
      this.ppqn = positive('ppqn', ppqn)
    }

    new_sprocket(options: SprocketOptions = {}): Sprocket {
      const sprocket = new Sprocket(this, ++this.#made, options)
      this.sprockets[sprocket.id] = sprocket
      this.#inOrder = Object.values(this.sprockets).sort((a, b) => a.order - b.order)
      return sprocket
    }
    new_pattern(options?: SprocketOptions): Sprocket {
      return this.new_sprocket(options)
    }

    override start(): void {
      super.start()
      if (!this.auto || this.#timer.isWaiting || this.#isPulsing) return
      // Run again in mid-bar, it would lie across the beat of everything else.
      const joinsAt = this.transport === 0 ? (host('handover.beat') as number | undefined) : undefined
      if (joinsAt === undefined) return this.#timer.start(() => this.#tick())
      this.#wind(Math.floor(joinsAt * this.ppqn + ROUNDING) + 1)
      this.#timer.start(() => this.#wait())
    }
    override stop(): void {
      super.stop()
      this.#timer.stop()
    }
    reset(): void {
      this.stop()
      this.#wind(0)
    }
    hard_restart(): void {
      this.reset()
      this.start()
    }
    destroy(): void {
      this.stop()
      for (const sprocket of this.#inOrder) sprocket.destroy()
    }

    pulse(): void {
      if (!this.enabled) return
      const transport = this.transport++
      for (const sprocket of this.#inOrder)
        if (sprocket.enabled && this.transport > 0) Sprocket.turn(sprocket, transport)
    }

    #tick(): void {
      this.#isPulsing = true
      this.pulse()
      // An action restarted it, so this pulse is also the first.
      if (this.transport === 0) this.pulse()
      this.#isPulsing = false
      if (this.enabled) this.#wait()
    }
    #wait(): void {
      this.#timer.after(host('clock.sync', 1 / this.ppqn, 0), () => this.#tick())
    }
    #wind(pulses: number): void {
      this.transport = pulses
      for (const sprocket of this.#inOrder) Sprocket.wind(sprocket, pulses)
    }
  }

  libraries.lattice = { new: (options = {}) => new Lattice(options) }
}
