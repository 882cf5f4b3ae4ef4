import type { Kernel } from '../protocol'

/** norns' `util`. Runs inside the sandbox. */
export function installUtil({ libraries, expectNumber }: Kernel): void {
  const { Math, Date, String, Object } = globalThis
  const clamp = (n: number, min: number, max: number): number => Math.min(max, Math.max(n, min))
  const wrap = (n: number, min: number, max: number): number => {
    const size = Math.abs(max - min) + 1
    return n - size * Math.floor((n - Math.min(min, max)) / size)
  }

  type Between = (low: number, high: number, x: number) => number
  const linear: Record<'share' | 'at', Between> = {
    share: (low, high, x) => (x - low) / (high - low),
    at: (low, high, share) => low + (high - low) * share,
  }
  const exponential: typeof linear = {
    share: (low, high, x) => Math.log(x / low) / Math.log(high / low),
    at: (low, high, share) => low * (high / low) ** share,
  }
  const mapping =
    (from: typeof linear, to: typeof linear) =>
    (slo: number, shi: number, dlo: number, dhi: number, f: number): number =>
      f <= slo ? dlo : f >= shi ? dhi : to.at(dlo, dhi, from.share(slo, shi, f))

  const RANGES = 'slo shi dlo dhi f'
  /** Each with the names of the numbers that it needs. */
  const arithmetic: Record<string, [string, (...numbers: number[]) => number | string]> = {
    linlin: [RANGES, mapping(linear, linear)],
    linexp: [RANGES, mapping(linear, exponential)],
    explin: [RANGES, mapping(exponential, linear)],
    expexp: [RANGES, mapping(exponential, exponential)],
    clamp: ['n min max', clamp],
    wrap: ['n min max', wrap],
    wrap_max: ['n min max', (n, min, max) => wrap(Math.max(n, Math.min(min, max)), min, max)],
    round: ['number', (number, quant = 1) => (quant ? Math.floor(number / quant + 0.5) * quant : number)],
    round_up: ['number', (number, quant = 1) => (quant ? Math.ceil(number / quant) * quant : number)],
    dbamp: ['db', (db) => 10 ** (db / 20)],
    degs_to_rads: ['degrees', (degrees) => (degrees * Math.PI) / 180],
    rads_to_degs: ['radians', (radians) => (radians * 180) / Math.PI],
    s_to_hms: [
      's',
      (s) => {
        const sixtieths = (n: number): string => String(Math.floor(n) % 60).padStart(2, '0')
        return `${Math.floor(s / 3600)}:${sixtieths(s / 60)}:${sixtieths(s)}`
      },
    ],
  }

  const util: Record<string, unknown> = {
    time: () => Date.now() / 1000,
    string_starts: (s: unknown, start: unknown) => String(s).startsWith(String(start)),
    acronym: (name: unknown) => String(name).replace(/(\S)\S*|\s/gu, '$1'),
  }
  for (const [name, [needed, compute]] of Object.entries(arithmetic)) {
    const [fn, names] = [`util.${name}`, needed.split(' ')]
    util[name] = (...numbers: number[]) => {
      for (let index = 0; index < names.length; index++) expectNumber(fn, names[index]!, numbers[index])
      return compute(...numbers)
    }
  }
  libraries.util = util
}
