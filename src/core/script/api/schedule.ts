import { SAME_TIME } from '../../time/timer-queue'
import type { ToneGesture } from '../../model/pattern/gesture'
import { instrumentIds } from '../../model/sound/instruments'
import { frequencyOfPitch, MIDDLE_C } from '../../model/sound/tuning'
import { snapBeat } from '../beats'
import type { ApiState } from './api-state'
import { check, type HostFunctions } from './arguments'

export const DEFAULT_AMPLITUDE = 0.5
export const MAX_NOTE_SECONDS = 3600
const DEFAULT_SECONDS = 0.25
const MAX_FREQUENCY = 24_000

/** A silent note is a rest, and so is one too high to hear. */
export function playTone({ context }: ApiState, tone: Omit<ToneGesture, 'type'>): void {
  const { instrument, frequency, amplitude, duration } = tone
  if (amplitude <= 0 || duration <= 0 || !(frequency >= 1 && frequency <= MAX_FREQUENCY)) return
  context.scriptOutput.tone({
    type: 'tone',
    instrument,
    frequency,
    amplitude: Math.min(amplitude, 1),
    duration: Math.min(duration, MAX_NOTE_SECONDS),
  })
}

export function scheduleFunctions(state: ApiState): HostFunctions {
  const { clock, scheduler } = state
  const args = check('schedule')
  /** A wait worked out by subtraction may fall a hair below 0. */
  const beatsOf = (seconds: unknown): number =>
    Math.abs(args.number('seconds', seconds)) < SAME_TIME / 100
      ? 0
      : state.beatsOf(args.notNegative('seconds', seconds))
  const isSilenced = (): boolean => !clock.running && !state.isPlayedByHand

  return {
    'schedule.call'(seconds, name, givenIdentity, isOpening) {
      const beats = beatsOf(seconds)
      const identity = String(givenIdentity)
      const { task, call } = scheduler.frame
      if (call) scheduler.waits.reschedules.set(call.identity, true)
      else if (task.name === null && task.rhythms.has('')) {
        // A function that was called directly goes on with the same rhythm when it is scheduled.
        task.rhythms.set(identity, task.rhythms.get('')!)
        task.rhythms.delete('')
      }
      const startBeat = call?.startBeat ?? (isOpening ? snapBeat(beats) : 0)
      const plan = { name: String(name), identity, startBeat, isOnGrid: seconds === state.gridWait }
      const id = scheduler.wait({ kind: 'call', ...plan }, snapBeat(clock.beat + beats))
      // A `clock.run` task runs on while the transport is stopped. Its calls are dropped, or they would all fire at
      // Play.
      if (isSilenced() && task.name !== null) scheduler.waits.cancel(scheduler.waits.all.get(id)!)
      return id
    },
    'schedule.note'(
      instrument,
      seconds,
      duration = DEFAULT_SECONDS,
      amplitude = DEFAULT_AMPLITUDE,
      frequency = frequencyOfPitch(MIDDLE_C),
    ) {
      if (typeof instrument !== 'string')
        args.refuse('fn', 'a function or the name of an instrument', instrument)
      const tone = {
        instrument: args.oneOf('instrument', instrument, instrumentIds(state.context.set.instruments)),
        duration: args.notNegative('duration', duration),
        amplitude: args.notNegative('amplitude', amplitude),
        frequency: args.positive('frequency', frequency),
      }
      const beats = beatsOf(seconds)
      if (isSilenced()) return
      if (beats === 0) return state.sound(() => playTone(state, tone))
      const { task } = scheduler.frame
      const play = (): void => {
        if (scheduler.spend('notes', 1, task)) playTone(state, tone)
      }
      scheduler.wait({ kind: 'note', instrument: tone.instrument, play }, snapBeat(clock.beat + beats))
    },
  }
}
