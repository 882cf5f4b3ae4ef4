import { messageOf } from '../../util/user-error'
import type { ApiState } from './api-state'
import { check, type HostFunctions } from './arguments'
import { channelFunctions } from './channels'
import { clockFunctions } from './clock'
import { laneFunctions } from './lanes'
import { Loops } from './loops'
import { macroFunctions } from './macros'
import { ScriptMidi } from './midi-out'
import { oscFunctions } from './osc'
import { Params } from './params'
import { Patterns } from './patterns'
import { Rhythm } from './rhythm'
import { Scale } from './scale'
import { sceneFunctions } from './scenes'
import { scheduleFunctions } from './schedule'
import { Screen } from './screen'
import { storageFunctions } from './storage'

/** Answers the calls that come out of the sandbox. */
export class Api {
  readonly rhythm: Rhythm
  readonly scale: Scale
  readonly loops: Loops
  readonly midiOut: ScriptMidi
  readonly patterns: Patterns
  readonly params: Params
  readonly screen = new Screen()
  private readonly functions: Map<unknown, HostFunctions[string]>

  constructor(state: ApiState, lifecycle: HostFunctions) {
    this.rhythm = new Rhythm(state)
    this.scale = new Scale(state)
    this.loops = new Loops(state, this.scale)
    this.midiOut = new ScriptMidi(state)
    this.patterns = new Patterns(state)
    this.params = new Params(state)
    const tables = [
      ...[this.rhythm, this.scale, this.loops, this.midiOut, this.patterns, this.params, this.screen].map(
        (part) => part.functions,
      ),
      ...[
        kernelFunctions,
        clockFunctions,
        channelFunctions,
        macroFunctions,
        laneFunctions,
        oscFunctions,
        sceneFunctions,
        scheduleFunctions,
        storageFunctions,
      ].map((make) => make(state)),
      lifecycle,
    ]
    this.functions = new Map(tables.flatMap((table) => Object.entries(table)))
  }

  /** Numbers cross as they are; anything else as JSON. */
  answer(name: string, args: unknown[]): string | number | undefined {
    try {
      if (name !== 'params.declare' && name !== 'statement') this.params.save()
      const value = this.functions.get(name)!(...args)
      return value === undefined || typeof value === 'number' ? value : JSON.stringify({ value })
    } catch (error) {
      return JSON.stringify({ error: messageOf(error) })
    }
  }
}

function kernelFunctions({ context, scheduler }: ApiState): HostFunctions {
  return {
    refuse: (fn, name, wanted, value) => check(String(fn)).refuse(String(name), String(wanted), value),
    hold: () => scheduler.wait({ kind: 'promise' }),
    settled: (id) => Number(scheduler.settle(Number(id))),
    statement(line) {
      scheduler.frame.task = scheduler.newTask({ line: Number(line) })
    },
    failed: (text, line, task) => scheduler.fail(String(text), Number(line), Number(task)),
    print(given) {
      const text = String(given)
      if (scheduler.spend('prints', Math.max(1, text.length / 500)))
        context.emit('script', { type: 'print', text })
    },
  }
}
