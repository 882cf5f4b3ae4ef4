import { clockKind } from '../../../core/engine/clock/sources'
import type { ClockStatus } from '../../../core/model/contract/clock-commands'
import type { OscStatus } from '../../../core/model/contract/osc-settings'
import type { Update } from '../../../core/model/contract/state'
import { applyPatch } from '../../../core/model/set/patch'
import type { KnobSet } from '../../../core/model/set/set'
import { UserError } from '../../../core/util/user-error'
import { EngineThread } from '../../live/engine-thread'
import { HAS_VIRTUAL_PORTS } from '../../live/ports/system'
import { listPortNames } from './choose-port'
import { holdOffSleep } from './hold-off-sleep'
import type { PlayPlan } from './play-plan'
import { tell } from '../report'
import { untilInterrupted } from './until-interrupted'

interface PlayResult {
  /** As it was at the end, even if the engine failed. */
  readonly set: KnobSet
  readonly error: UserError | undefined
}

function describe({ ports, waitsForStart }: PlayPlan): string {
  const to = ports.output ? `to "${ports.output}"` : 'to the ports that the set names'
  const when = waitsForStart ? ' when the external clock starts' : ''
  return `Playing ${to}${when}. Ctrl-C stops.`
}

/** Only on Windows, which has no virtual ports. The engine's list would stay empty, as it is before the first scan. */
function hasNoPortToWaitFor(): boolean {
  if (HAS_VIRTUAL_PORTS) return false
  const { inputs, outputs } = listPortNames()
  if (outputs.length === 0) tell('There is no MIDI output, so nothing is sent until one is plugged in.')
  return inputs.length + outputs.length === 0
}

/** Plays in real time until the time or the song is up, the user interrupts, or nothing is left to play after an error. */
export async function play(plan: PlayPlan, seconds: number, fileName: string): Promise<PlayResult> {
  let { set } = plan
  let error: UserError | undefined
  const allowSleep = holdOffSleep()
  await untilInterrupted((stop) => {
    let opened = false
    let hasPorts = hasNoPortToWaitFor()
    let started = false
    let isSearching = plan.prepare.length > 0
    let hasOsc = !plan.osc.on
    let hasRun = false
    let toldOfPeers = ''

    function showPeers(status: ClockStatus): void {
      if (status.clockPeers === null) return
      isSearching = status.clock === 'searching'
      const [, explanation] = clockKind(status.clockSource).describe(status, null)
      if (!isSearching && explanation !== toldOfPeers) tell((toldOfPeers = explanation))
    }

    function showOsc({ ready, listening, problems }: OscStatus): void {
      if (hasOsc || !ready) return
      if (problems.length > 0) {
        error = new UserError(problems.join('\n'))
        return stop()
      }
      hasOsc = true
      if (listening.length > 0) tell(`Listening for OSC at ${listening.join(' and ')}.`)
    }

    function show({ set: patch, live, notices = [], scriptEvents = [] }: Update): void {
      if (patch && opened) set = applyPatch(set, patch)
      const ports = live?.midi?.ports
      if (ports) hasPorts ||= ports.inputs.length + ports.outputs.length > 0 || ports.unavailable !== null
      if (live?.midi) showPeers(live.midi)
      if (live?.osc) showOsc(live.osc)
      hasRun ||= live?.transport?.running === true
      // A leader that stops may start again.
      if (plan.set.followsSong && hasRun && live?.transport?.running === false && !plan.waitsForStart) stop()
      for (const { text } of notices) if (!error?.message.includes(text)) tell(text)
      for (const event of scriptEvents) {
        if (event.type === 'print') console.log(event.text)
        if (event.type !== 'error') continue
        const text = `${fileName}${event.line === null ? '' : `, line ${event.line}`}: ${event.text}`
        const slotsPlayOn = set.slots.some((slot) => slot.playing && slot.pattern)
        if (slotsPlayOn) tell(text)
        else stop()
        error ??= new UserError(slotsPlayOn ? `${fileName}: its script failed, as shown above.` : text)
      }
    }

    const thread = new EngineThread({
      ports: plan.ports,
      silent: true,
      noScripts: set.script === '',
      onFailure(reason) {
        error = new UserError(`The engine stopped (${reason}). Its notes have been released.`)
        stop()
      },
      onMessage(message) {
        if (message.type === 'finished') return stop()
        if (message.type === 'opened') opened = true
        if (message.type === 'update') show(message.update)
        if (started || !opened || !hasPorts || !hasOsc || isSearching) return
        started = true
        tell(describe(plan))
        thread.post({ type: 'playFor', commands: plan.start, seconds })
      },
    })
    thread.post({ type: 'open', set })
    thread.post({ type: 'osc', settings: plan.osc })
    for (const command of plan.prepare) thread.post({ type: 'command', command })
    return () => thread.close()
  }).finally(allowSleep)
  return { set, error }
}
