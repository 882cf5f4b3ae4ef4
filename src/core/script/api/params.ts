import type { EngineEvent } from '../../model/events/events'
import { oscAddressOf } from '../../model/osc'
import { declaredIn } from '../../model/set/declared'
import { parameterNamed } from '../../model/sound/parameters'
import {
  MAX_PARAMS,
  scriptParamSchema,
  TEMPO_PARAMETER,
  type ScriptParam,
} from '../../model/sound/script-params'
import { sameData } from '../../util/objects'
import { UserError } from '../../util/user-error'
import { Allowance } from '../tasks/allowance'
import type { ApiState } from './api-state'
import { check, type HostFunctions } from './arguments'

/** The host's side of `params.add`: it keeps the set's list of them, and tells the script when one has moved. */
export class Params {
  /** Those that this run of the script has added, in order, each with what its action may use. */
  private readonly added = new Map<string, { param: ScriptParam; allowance: Allowance }>()
  private isUnsaved = false
  private readonly moved = new Set<string>()
  private readonly held = new Set<string>()
  private isWaking = false
  private unsubscribe: (() => void) | undefined

  constructor(private readonly state: ApiState) {}

  readonly functions: HostFunctions = {
    'params.declare': (given) => {
      const { context, scheduler } = this.state
      const { data: param, error } = scriptParamSchema.safeParse(given)
      if (!param)
        throw new UserError(`params.add: ${error.issues[0]!.path.join('.')}: ${error.issues[0]!.message}`)
      const id = check('params.add').name('id', param.id)
      const taken = parameterNamed(id, declaredIn(context.set))
      if (id === TEMPO_PARAMETER || (taken && !taken.param && !oscAddressOf(id)))
        throw new UserError(`params.add: '${id}' is one of Knobloop’s own, so give it another id`)
      if (!this.added.has(id) && this.added.size >= MAX_PARAMS)
        throw new UserError(`params.add: a script may have ${MAX_PARAMS} params`)
      if (!scheduler.spend('notes', 0.5)) return
      this.added.set(id, { param, allowance: new Allowance() })
      this.unsubscribe ??= context.events.listen((event) => this.hear(event))
      this.isUnsaved = true
      this.wakeSoon()
    },
    'params.prune': () => this.store([]),
  }

  /**
   * Puts into the set what has been added. That reshapes every loop, so it waits until something could depend on it. The
   * last run's others stay until this one has had its chance to add them.
   */
  save(): void {
    if (this.isUnsaved) this.store(this.state.context.set.params.filter(({ id }) => !this.added.has(id)))
  }

  endAll(): void {
    this.unsubscribe?.()
    this.unsubscribe = undefined
    this.isUnsaved = false
    for (const collection of [this.added, this.moved, this.held]) collection.clear()
  }

  private store(others: readonly ScriptParam[]): void {
    const { context } = this.state
    const params = [...[...this.added.values()].map(({ param }) => param), ...others].slice(0, MAX_PARAMS)
    this.isUnsaved = false
    if (!sameData(params, context.set.params)) context.updateSet({ params })
  }

  /** A performance has what the script did in answer, so its values must not make the script do it again. */
  private hear(event: EngineEvent): void {
    if (event.type !== 'value' || event.from === 'performance') return
    const { channel, value } = event
    const type = this.added.get(channel)?.param.type
    if (type === 'trigger' && value < 0.5) this.held.delete(channel)
    else if (type && !this.held.has(channel)) {
      if (type === 'trigger') this.held.add(channel)
      this.moved.add(channel)
      this.wakeSoon()
    }
  }

  /** At the same moment, but not from inside whatever has moved the channel. */
  private wakeSoon(): void {
    const { clock, scheduler } = this.state
    if (this.isWaking) return
    this.isWaking = true
    clock.at(clock.now, () => {
      this.isWaking = false
      this.save()
      for (const id of [...this.moved]) {
        const allowance = this.moved.delete(id) && this.added.get(id)?.allowance
        if (!allowance) continue
        const task = scheduler.newTask({ line: null, callback: 'param' }, allowance)
        this.state.asPlayedByHand(() => scheduler.call(task, 'callback', 'param', id))
      }
    })
  }
}
