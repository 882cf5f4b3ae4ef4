import { scriptFailure, Simulation, eventSpans } from '../../core/engine/export/simulate'
import { fieldsAsChannels } from '../../core/formats/playable'
import { isStoredController, type EngineEvent } from '../../core/model/events/events'
import type { StoredClockSource } from '../../core/time/sources/clock-source'
import { UserError } from '../../core/util/user-error'
import { errorCode, writeFailure } from '../files/file-errors'
import { loadToPlay, naturalLength, workingOn, type LoadOptions } from './load'
import { reportFailure } from './report'

interface EventsOptions extends LoadOptions {
  readonly seconds?: number
  readonly clock: StoredClockSource
  readonly all?: boolean
}

/** The command gives up after this many errors, because stopping each runaway task takes real time. */
const MOST_FAILURES = 10
const USUAL_TYPES = new Set<EngineEvent['type']>(['midi', 'note', 'value', 'print'])

export async function printEvents(file: string, options: EventsOptions): Promise<void> {
  if (options.clock === 'midi' && options.input === undefined)
    throw new UserError('--clock midi follows the clock in a MIDI file or log. Give one with --input.')
  const loaded = await loadToPlay(file, options)
  const set = loaded.document.kind === 'pattern' ? fieldsAsChannels(loaded.set) : loaded.set
  // A failed write is dealt with where it is made.
  process.stdout.on('error', () => {})
  await workingOn(file, async () => {
    const seconds = options.seconds ?? (await naturalLength(loaded))
    const simulation = await Simulation.create(set, loaded.source, loaded.input, { clock: options.clock })
    let failures = 0
    try {
      for (const events of eventSpans(simulation, 0, seconds)) {
        const lines = events
          .filter((event) =>
            options.all ? event.type !== 'error' : USUAL_TYPES.has(event.type) && !isStoredController(event),
          )
          .map(eventLine)
        if (lines.length > 0 && !(await print(lines.join('')))) return
        // A task that fails ends alone, as it does in the app, so the rest plays on.
        const errors = events.filter((event) => event.type === 'error')
        for (const error of errors) reportFailure(new UserError(`${file}: ${scriptFailure(error).message}`))
        failures += errors.length
        if (failures >= MOST_FAILURES)
          throw new UserError(`The script failed ${failures} times, so the rest is left out.`)
      }
    } finally {
      simulation.dispose()
    }
  })
}

function eventLine(event: EngineEvent): string {
  const { time, beat, from, type } = event
  return `${JSON.stringify({ time: toNanos(time), beat: toNanos(beat), from, type, ...detailsOf(event) })}\n`
}

function detailsOf(event: EngineEvent): object {
  switch (event.type) {
    case 'midi':
      return { bytes: event.bytes }
    case 'note': {
      const { instrument, frequency, amplitude, duration } = event
      return { instrument, frequency, amplitude, duration: toNanos(duration) }
    }
    case 'value':
      return { channel: event.channel, value: event.value }
    case 'print':
      return { text: event.text }
    case 'tempo':
      return { bpm: event.bpm }
    case 'tuning':
      return { tuning: event.tuning }
    case 'instruments':
      return { instruments: event.instruments }
    default:
      return {}
  }
}

function toNanos(value: number): number {
  return Math.round(value * 1e9) / 1e9
}

/** Waits until the reader has taken the text. False if it has gone, as `head` does, which is no error. */
function print(text: string): Promise<boolean> {
  return new Promise((resolve, reject) =>
    process.stdout.write(text, (error) => {
      if (error && errorCode(error) !== 'EPIPE') reject(writeFailure('The output', error))
      else resolve(!error)
    }),
  )
}
