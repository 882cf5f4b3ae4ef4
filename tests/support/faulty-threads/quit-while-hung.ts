// Has the driver of the input or the output hang for good, closes the engine, and leaves the process to end with 7.
import { emptySet } from '../../../src/core/model/set/set'
import { startLiveEngine, until } from '../live-engine'
import { toPort } from '../live-sets'

const [port] = process.argv.slice(2)
const engine = await startLiveEngine(emptySet(), new URL('./', import.meta.url))
await until('the port', () => engine.hasPort(port!))
engine.command({ type: 'slot.update', settings: { destination: toPort(port!) } })
await engine.flush()
process.once('message', () =>
  engine.command({ type: 'hand.control', target: { kind: 'cc', midiChannel: 6, number: 102 }, value: 4 }),
)
process.send!('ready')
await until('a failure', () => engine.notices.length > 0)
await engine.thread.close()
process.disconnect()
process.exitCode = 7
