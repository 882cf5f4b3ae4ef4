import type { ScriptParam } from '../../../model/sound/script-params'
import type { Callable, Kernel } from '../protocol'
import type { ControlSpec } from './controlspec'

/** norns' `params`. The values are the host's channels: only the actions and formatters are here. Runs inside the sandbox. */
export function installParams({ host, libraries, callbacks, attempt, expectNumber }: Kernel): void {
  const { Math, Array, Map, Object, String } = globalThis
  const { new: newSpec } = libraries.controlspec as { new: (...values: unknown[]) => ControlSpec }
  /** A number that is given no bounds. */
  const FAR = 1e9
  /** A formatter names each value ahead of time, for the window, if there are no more than this. */
  const MOST_FORMATTED = 256

  interface ParamFields {
    type?: unknown
    id?: unknown
    name?: unknown
    action?: unknown
    formatter?: unknown
    min?: unknown
    max?: unknown
    default?: unknown
    wrap?: unknown
    options?: unknown
    controlspec?: ControlSpec
    behavior?: unknown
    n?: unknown
  }
  interface AddedParam {
    readonly declared: ScriptParam
    /** It has a step of 1 unless it is a control. */
    readonly spec: ControlSpec
    readonly fields: ParamFields
    action: unknown
    /** What the action was last given, or would have been. */
    last: number
  }
  const added = new Map<unknown, AddedParam>()
  let heading = ''
  /** A group holds so many entries, and then the heading before it is back. */
  let group: { readonly name: string; left: number } | undefined

  const refuse = (fn: string, name: string, wanted: string, value: unknown): never =>
    host('refuse', `params.${fn}`, name, wanted, value) as never
  const find = (fn: string, id: unknown): AddedParam =>
    added.get(id) ?? refuse(fn, 'id', 'one that was added', id)
  const valueOf = ({ spec, declared }: AddedParam): number =>
    spec.constrain(host('chnget', declared.id) as number)

  function format({ declared, fields }: AddedParam, value: number): string {
    const { formatter, options, controlspec } = fields
    if (typeof formatter === 'function')
      return String(formatter({ ...declared, options, controlspec, value, get: () => value }))
    if (declared.type === 'option') return declared.labels![value - 1]!
    return `${+value.toFixed(2)} ${declared.units}`.trim()
  }

  function rangeOf(fields: ParamFields): [ScriptParam['type'], ControlSpec] {
    const whole = (min: unknown, max: unknown, initial: unknown): ControlSpec =>
      newSpec(min, max, 'lin', 1, fields.default ?? initial, '', 0, fields.wrap)
    const { type, options, behavior = 'trigger', controlspec = newSpec() } = fields
    if (type === 'number') return [type, whole(fields.min ?? -FAR, fields.max ?? FAR, 0)]
    if (type === 'trigger') return [type, whole(0, 1, 0)]
    if (type === 'option' && Array.isArray(options) && options.length > 0)
      return [type, whole(1, options.length, 1)]
    if (type === 'option') return refuse('add', 'options', 'an array with something in it', options)
    if (type === 'control' && typeof controlspec?.map === 'function') return [type, controlspec]
    if (type === 'control') return refuse('add', 'controlspec', 'made by controlspec.new', controlspec)
    if (type !== 'binary')
      return refuse('add', 'type', 'number, option, control, binary, trigger, separator or group', type)
    if (behavior === 'toggle' || behavior === 'momentary' || behavior === 'trigger')
      return [behavior, whole(0, 1, 0)]
    return refuse('add', 'behavior', "'toggle', 'momentary' or 'trigger'", behavior)
  }

  function add(fields: ParamFields = {}): void {
    const { id, name = id ?? '' } = fields
    const groupName = group && group.left-- > 0 ? group.name : undefined
    if (fields.type === 'group')
      group = { name: String(name), left: expectNumber('params.add_group', 'n', fields.n) }
    if (fields.type === 'separator' && groupName === undefined) heading = String(name)
    if (fields.type === 'group' || fields.type === 'separator') return
    if (typeof id !== 'string') return refuse('add', 'id', 'a name in quotes', id)

    const [type, spec] = rangeOf(fields)
    const [min, max] = [Math.min(spec.minval, spec.maxval), Math.max(spec.minval, spec.maxval)]
    const declared: ScriptParam = {
      ...{ id, name: String(name), heading: groupName ?? heading, type, min, max, hidden: false },
      default: spec.constrain(spec.default),
      logarithmic: spec.warp === 'exp',
      step: type === 'control' ? spec.step : 0,
      units: spec.units,
      labels: type === 'option' ? (fields.options as unknown[]).map(String) : undefined,
    }
    const param = { declared, spec, fields, action: fields.action, last: declared.default }
    if (type === 'number' && fields.formatter && max - min < MOST_FORMATTED)
      declared.labels = Array.from({ length: max - min + 1 }, (_, index) => format(param, min + index))
    host('params.declare', declared)
    added.set(id, param)
  }

  function act(param: AddedParam): void {
    param.last = param.declared.type === 'trigger' ? 1 : valueOf(param)
    attempt(param.action, [param.last])
  }

  function follow(param: AddedParam | undefined): void {
    if (param && (param.declared.type === 'trigger' || valueOf(param) !== param.last)) act(param)
  }

  function set(id: unknown, value: unknown, silent?: unknown): void {
    const param = added.get(id)
    if (param?.declared.type === 'trigger') return value === 0 || silent ? undefined : act(param)
    host('params.set', id, value)
    if (param && silent) param.last = valueOf(param)
    else follow(param)
  }

  function delta(id: unknown, given: unknown): void {
    const [param, steps] = [added.get(id), expectNumber('params.delta', 'd', given)]
    if (!param) return set(id, host('params.stepped', id, steps))
    const { spec, declared } = param
    const value = host('params.get', id) as number
    if (declared.type === 'trigger') return set(id, 1)
    if (declared.type === 'toggle') return set(id, steps === 0 ? value : 1 - value)
    if (declared.type === 'momentary') return set(id, +(steps > 0))
    if (declared.type !== 'control') {
      const [next, size] = [value + steps, declared.max - declared.min + 1]
      return set(id, spec.wrap ? next - size * Math.floor((next - declared.min) / size) : next)
    }
    // Without its step, so that turns that are each too small to show still add up.
    const smooth = newSpec(spec.minval, spec.maxval, spec.warp)
    const share = smooth.unmap(value) + steps * spec.quantum
    set(id, smooth.map(spec.wrap && (share < 0 || share > 1) ? share - Math.floor(share) : share))
  }

  const bang = (): void => added.forEach((param) => param.declared.type !== 'trigger' && act(param))
  const hider = (fn: string, hidden: boolean) => (id: unknown) => {
    const { declared } = find(fn, id)
    if (declared.hidden !== hidden) host('params.declare', Object.assign(declared, { hidden }))
  }
  const adder = (type: string, names: string): Callable => {
    const keys = names.split(' ')
    return (...values) => add({ type, ...Object.fromEntries(keys.map((key, index) => [key, values[index]])) })
  }

  callbacks.param = () => (id: unknown) => follow(added.get(id))
  // A value that was saved in the set reaches its action, whether or not `init` has called `bang`.
  callbacks.paramsAdded = () => () => {
    host('params.prune')
    added.forEach((param) => param.declared.type !== 'trigger' && follow(param))
  }

  const params = {
    add,
    add_number: adder('number', 'id name min max default formatter wrap'),
    add_option: adder('option', 'id name options default'),
    add_control: adder('control', 'id name controlspec formatter'),
    add_binary: adder('binary', 'id name behavior default'),
    add_trigger: adder('trigger', 'id name'),
    add_separator: adder('separator', 'id name'),
    add_group: (id: unknown, name: unknown, n: unknown) =>
      add(n === undefined ? { type: 'group', id, n: name } : { type: 'group', id, name, n }),
    set_action: (id: unknown, action: unknown) => void (find('set_action', id).action = action),
    get: (id: unknown) => (added.has(id) ? valueOf(added.get(id)!) : host('params.get', id)),
    string: (id: unknown) =>
      added.has(id) ? format(added.get(id)!, valueOf(added.get(id)!)) : host('params.string', id),
    set,
    delta,
    bang,
    default: bang,
    hide: hider('hide', true),
    show: hider('show', false),
  }
  Object.assign(globalThis, { params })
}
