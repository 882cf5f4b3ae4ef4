import type { Kernel } from './protocol'

/** `pattern_time` and `slot`. The recorders themselves are the host's. Runs inside the sandbox. */
export function installPatterns({ host, handlers, attempt, toText }: Kernel): void {
  const { parse, stringify } = JSON
  const { assign, defineProperty } = Object
  /** A slot's id is its number. */
  const patterns = new Map<unknown, PatternTime>()

  /** An array that was handed to the script, which may change it in place. */
  interface ArrayCopy {
    readonly array: unknown
    readonly text: string
    readonly version: unknown
  }

  function defineLane(id: unknown, name: unknown): object {
    host('lane.get', id, name, 'takes')
    const lane = {}
    for (const field of 'muted depth offset mode trigger speed fade blend vary takes'.split(' '))
      defineProperty(lane, field, {
        enumerable: true,
        get: () => host('lane.get', id, name, field),
        set: (to) => host('lane.set', id, name, field, to),
      })
    return lane
  }

  function definePatternTime(id: unknown): PatternTime {
    let copies: Record<string, ArrayCopy> = {}
    const get = (field: string): unknown => host('pattern.get', id, field)
    const copyOf = (field: string): unknown => {
      const version = get('version')
      if (copies[field]?.version !== version) {
        const text = get(field) as string
        copies[field] = { array: parse(text), text, version }
      }
      return copies[field]!.array
    }
    const store = (field: string, array: unknown): void => {
      const text = toText('pattern_time', field, array)
      host('pattern.set', id, field, text)
      copies[field] = { array, text, version: get('version') }
    }
    const storeEditedArrays = (): void => {
      const version = get('version')
      const changed = ['event', 'time'].filter((field) => {
        const copy = copies[field]
        return copy && copy.version === version && stringify(copy.array) !== copy.text
      })
      if (!get('play')) for (const field of changed) store(field, copies[field]!.array)
      copies = {}
    }

    const pattern: PatternTime = {
      process: undefined,
      watch: (event: unknown) => host('pattern.watch', id, toText('watch', 'event', event)),
      start() {
        storeEditedArrays()
        host('pattern.start', id)
      },
      toJSON: () => ({
        event: copyOf('event'),
        time: copyOf('time'),
        count: get('count'),
        time_factor: get('time_factor'),
      }),
    }
    for (const method of ['rec_start', 'rec_stop', 'stop', 'clear', 'set_overdub', 'set_time_factor'])
      pattern[method] = (value: unknown) => host(`pattern.${method}`, id, value)
    for (const field of ['rec', 'play', 'overdub', 'count', 'step', 'time_factor', 'sync'])
      defineProperty(pattern, field, {
        get: () => get(field),
        set: (to) => host('pattern.set', id, field, to),
      })
    for (const field of ['event', 'time'])
      defineProperty(pattern, field, { get: () => copyOf(field), set: (array) => store(field, array) })
    defineProperty(pattern, 'lanes', { get: () => host('lane.names', id) })
    pattern.lane = (name: unknown) => defineLane(id, name)
    patterns.set(id, pattern)
    return pattern
  }

  function defineSlot(number: unknown): PatternTime {
    const slot = definePatternTime(number)
    // A script from before there were clips may keep values of its own under these names.
    for (const field of ['clip', 'next_clip', 'clips'])
      defineProperty(slot, field, {
        configurable: true,
        get: () => host(`slot.${field}`, number),
        set: (value) => defineProperty(slot, field, { value, writable: true, enumerable: true }),
      })
    slot.launch = (clip: unknown) => host('slot.launch', number, clip)
    return slot
  }
  type PatternTime = Record<string, unknown>

  handlers.process = (id: number, event: unknown) => {
    const pattern = patterns.get(id)
    attempt(pattern?.process, [event], pattern)
  }

  assign(globalThis, {
    pattern_time: { new: () => definePatternTime(host('pattern_time.new')) },
    slot: (number: unknown) => patterns.get(host('slot', number)) ?? defineSlot(number),
  })
}
