// The least that thru can be in Node: the addon's callback sends the message on. It plays no loops.
import { Input, Output } from '@julusian/midi'
import { parentPort, workerData as name } from 'node:worker_threads'
import { tsImport } from 'tsx/esm/api'

const load = (path) => tsImport(`../../src/main/${path}.ts`, import.meta.url)
const { requestPriority } = await load('system/priority/priority')
const { DriverClock } = await load('live/ports/driver-clock')

requestPriority('prompt')
const [input, output, driver] = [new Input(), new Output(), new DriverClock()]
const now = () => performance.now() / 1000
const delays = []
input.on('message', (deltaTime, bytes) => {
  const time = driver.stamp(deltaTime, now())
  delays.push(now() - time)
  output.sendMessage(bytes)
})
input.openVirtualPort(name)
output.openVirtualPort('Baseline')
parentPort.once('message', () => {
  input.destroy()
  output.destroy()
  parentPort.postMessage(delays)
})
parentPort.postMessage('ready')
