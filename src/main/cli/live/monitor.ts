import { InputPort } from '../../live/listener/input-port'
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
    const port = new InputPort({
      onMidi(bytes, stamp) {
        const time = Math.round((stamp - start) * 1e6) / 1e6
        process.stdout.write(`${JSON.stringify({ time, bytes })}\n`)
      },
      onProblem: tell,
    })
    const watcher = new PortWatcher(
      { input, output: null },
      {
        onPorts({ inputs: [found] }) {
          port.listenTo(found)
          if (present === Boolean(found)) return
          present = Boolean(found)
          tell(present ? `Listening to "${input}". Ctrl-C stops.` : `"${input}" has gone. Waiting for it.`)
        },
        onCut: () => port.reconnect(),
        onProblem: tell,
      },
    )
    const timer = options.seconds === undefined ? undefined : setTimeout(stop, options.seconds * 1000)
    return () => {
      clearTimeout(timer)
      port.listenTo(undefined)
      watcher.close()
    }
  })
}
