import { oscAddressOf } from '../../model/osc'
import { declaredIn } from '../../model/set/declared'
import { instrumentIds } from '../../model/sound/instruments'
import { formatParameter, parameterNamed } from '../../model/sound/parameters'
import { TEMPO_PARAMETER } from '../../model/sound/script-params'
import { clamp } from '../../util/numbers'
import { fromFraction, toFraction } from '../../util/range'
import { UserError } from '../../util/user-error'
import { beatsToNext, snapBeat } from '../beats'
import type { ApiState } from './api-state'
import { check, type HostFunctions } from './arguments'

const MAX_PARAMETER_TEMPO = 300
const MAX_OWN_CHANNELS = 1000
/** Beyond this, the exponential of a curve overflows. */
const STEEPEST_CURVE = 500
/** The share of a sound parameter's travel that one step of `params.delta` covers. */
const QUANTUM = 0.01
const BUSES = { outs: 'dry', delay: 'delay', reverb: 'reverb' }

export function channelFunctions({ context, clock, scheduler }: ApiState): HostFunctions {
  const ownChannels = new Set<string>()

  /** Returns whether the change may go ahead. */
  function claim(fn: string, name: string): boolean {
    const isOwn = oscAddressOf(name) || !parameterNamed(name, declaredIn(context.set))
    if (isOwn && !ownChannels.has(name)) {
      if (ownChannels.size >= MAX_OWN_CHANNELS)
        throw new UserError(
          `${fn}: a script may have ${MAX_OWN_CHANNELS} channels of its own, and '${name}' is one more`,
        )
      ownChannels.add(name)
    }
    return scheduler.spend('notes')
  }

  function get(fn: string, name: unknown): number {
    return name === TEMPO_PARAMETER ? clock.tempo : context.channelValue(check(fn).name('name', name))
  }

  function set(fn: string, name: string, value: number): void {
    if (claim(fn, name)) context.scriptOutput.setChannel(name, value)
  }

  return {
    chnget: (name) => context.scriptOutput.heardValue(check('chnget').name('name', name)),
    chnset(value, name) {
      const args = check('chnset')
      const number = args.number('value', value)
      set('chnset', args.name('name', name), number)
    },
    'params.get': (name) => get('params.get', name),
    'params.string'(name) {
      const [value, parameter] = [
        get('params.string', name),
        parameterNamed(String(name), declaredIn(context.set)),
      ]
      return parameter ? formatParameter(parameter, value) : String(Number(value.toFixed(2)))
    },
    'params.stepped'(name, steps) {
      const [value, range] = [
        get('params.delta', name),
        parameterNamed(String(name), declaredIn(context.set)),
      ]
      if (!range || range.stepped) return value + Number(steps)
      return fromFraction(range, toFraction(range, value) + Number(steps) * QUANTUM)
    },
    'params.set'(name, value) {
      const args = check('params.set')
      const [channel, number] = [args.name('name', name), args.number('value', value)]
      if (channel !== TEMPO_PARAMETER) set('params.set', channel, number)
      else if (scheduler.spend('notes')) clock.setTempo(clamp(number, 1, MAX_PARAMETER_TEMPO))
    },
    patchsig(instrument, destination, level = 1) {
      const args = check('patchsig')
      const group = args.oneOf('instrument', instrument, instrumentIds(context.set.instruments))
      const bus = BUSES[args.oneOf('destination', destination, ['outs', 'delay', 'reverb'])]
      set('patchsig', `${group}.${bus}`, 100 * args.notNegative('level', level))
    },
    linslide(channel, beats, destination, delay = 1, curve = 0, endReset = 0, initial) {
      const args = check('linslide')
      const name = args.name('channel', channel)
      const slide = {
        beats: args.notNegative('beats', beats),
        to: args.number('destination', destination),
        startBeat: snapBeat(clock.beat + beatsToNext(clock.beat, args.notNegative('delay', delay))),
        curve: clamp(args.number('curve', curve), -STEEPEST_CURVE, STEEPEST_CURVE),
        returnAtEnd: args.flag('endReset', endReset),
        from: initial === undefined ? null : args.number('initial', initial),
      }
      if (claim('linslide', name)) context.scriptOutput.slide(name, slide)
    },
  }
}
