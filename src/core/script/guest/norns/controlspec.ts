import type { Kernel } from '../protocol'

export interface ControlSpec {
  minval: number
  maxval: number
  warp: string
  step: number
  default: number
  units: string
  /** The share of its travel that one step of an encoder covers. */
  quantum: number
  wrap: boolean
  map(share: number): number
  unmap(value: number): number
  constrain(value: number): number
}

/** norns' `controlspec`: the range and the curve of a control. Runs inside the sandbox. */
export function installControlSpec({ host, libraries, expectNumber }: Kernel): void {
  const { Math, Object } = globalThis
  const FIELDS = ['min', 'max', 'warp', 'step', 'default', 'units', 'quantum', 'wrap']
  type Warp = [into: (value: number) => number, back: (value: number) => number]
  /** Each leads into a scale on which the control moves evenly, and back. */
  const WARPS: Record<string, Warp> = {
    lin: [(value) => value, (value) => value],
    exp: [Math.log, Math.exp],
    db: [(decibels) => 10 ** (decibels / 20), (amplitude) => 20 * Math.log10(amplitude)],
  }

  class Spec implements ControlSpec {
    minval: number
    maxval: number
    warp: string
    step: number
    default: number
    units: string
    quantum: number
    wrap: boolean

    constructor(given: Record<string, unknown>) {
      const number = (name: string, otherwise: number): number =>
        expectNumber('controlspec', name, given[name] ?? otherwise)
      this.minval = number('min', 0)
      this.maxval = number('max', 1)
      this.warp = `${given.warp ?? 'lin'}`.replace(/^(lin)ear$|^(exp)onential$/, '$1$2')
      this.step = number('step', 0)
      this.default = number('default', this.minval)
      this.units = `${given.units ?? ''}`
      this.quantum = number('quantum', 0.01)
      this.wrap = !!given.wrap
      if (!Object.hasOwn(WARPS, this.warp))
        host('refuse', 'controlspec', 'warp', "'lin', 'exp' or 'db'", given.warp)
      const least = Math.min(this.minval, this.maxval)
      if (this.warp === 'exp' && least <= 0) host('refuse', 'controlspec', "an 'exp' range", 'above 0', least)
    }

    map(share: number): number {
      const [into, back] = WARPS[this.warp]!
      const [low, high] = [into(this.minval), into(this.maxval)]
      return this.constrain(back(low + (high - low) * Math.min(1, Math.max(0, share))))
    }
    unmap(value: number): number {
      const [into] = WARPS[this.warp]!
      const [low, high] = [into(this.minval), into(this.maxval)]
      return low === high ? 0 : (into(this.constrain(value)) - low) / (high - low)
    }
    constrain(value: number): number {
      const { minval, maxval, step } = this
      // Twelve figures, so that three steps of 0.1 are 0.3.
      const stepped = +(step > 0 ? Math.round(value / step) * step : value).toPrecision(12)
      return Math.min(Math.max(minval, maxval), Math.max(Math.min(minval, maxval), stepped))
    }
    copy(): Spec {
      return new Spec({ ...(this as object), min: this.minval, max: this.maxval })
    }
  }

  const make = (...values: unknown[]): Spec =>
    new Spec(Object.fromEntries(FIELDS.map((field, index) => [field, values[index]])))
  libraries.controlspec = {
    new: make,
    def: (fields: Record<string, unknown> = {}) => new Spec(fields),
    UNIPOLAR: make(0, 1),
    BIPOLAR: make(-1, 1, 'lin', 0, 0),
    AMP: make(0, 1),
    PAN: make(-1, 1, 'lin', 0, 0),
    DB: make(-60, 0, 'db', 0, -60, 'dB'),
    FREQ: make(20, 20000, 'exp', 0, 440, 'Hz'),
    LOFREQ: make(0.1, 100, 'exp', 0, 6, 'Hz'),
    MIDFREQ: make(25, 4200, 'exp', 0, 440, 'Hz'),
    WIDEFREQ: make(0.1, 20000, 'exp', 0, 440, 'Hz'),
    DETUNE: make(-20, 20, 'lin', 0, 0, 'Hz'),
    PHASE: make(0, Math.PI),
    RQ: make(0.001, 2, 'exp', 0, 0.707),
    MIDI: make(0, 127, 'lin', 0, 64),
    MIDINOTE: make(0, 127, 'lin', 0, 60),
    MIDIVELOCITY: make(1, 127, 'lin', 0, 64),
    RATE: make(0.125, 8, 'exp', 0, 1),
    BEATS: make(0, 20),
    DELAY: make(0.0001, 1, 'exp', 0, 0.3, 's'),
  }
}
