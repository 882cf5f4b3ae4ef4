import { PortWatcher } from '../../live/ports/port-watcher'
import { monotonicNow } from '../../system/monotonic'
import { choosePort, listPortNames } from './choose-port'
import { tell } from '../report'
import { untilInterrupted } from './until-interrupted'

interface MonitorOptions {
  readonly in: string
  readonly seconds?: number
}

/** Prints what arrives as a MIDI log, with times from the start of listening. */
export async function monitor(options: MonitorOptions): Promise<void> {
  const input = choosePort(options.in, 'input', listPortNames().inputs)
  const start = monotonicNow()
  let present: boolean | undefined
  await untilInterrupted((stop) => {
    const watcher = new PortWatcher(
      { input, output: null },
      {
        onMidi(_port, bytes, stamp) {
          const time = Math.round((stamp - start) * 1e6) / 1e6
          process.stdout.write(`${JSON.stringify({ time, bytes })}\n`)
        },
        onPorts({ inputs }) {
          if (present === inputs.includes(input)) return
          present = inputs.includes(input)
          tell(present ? `Listening to "${input}". Ctrl-C stops.` : `"${input}" has gone. Waiting for it.`)
        },
        onProblem: (text) => tell(text),
        onOutputCut: () => {},
      },
    )
    const timer = options.seconds === undefined ? undefined : setTimeout(stop, options.seconds * 1000)
    return () => {
      clearTimeout(timer)
      watcher.close()
    }
  })
}
