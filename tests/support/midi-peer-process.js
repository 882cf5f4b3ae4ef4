// The far end of midi-peer.ts: a device with one virtual port each way.
import { Input, Output } from '@julusian/midi'
import { setTimeout as sleep } from 'node:timers/promises'

const name = process.argv[2]
let ports

function newInput() {
  const input = new Input()
  let time = 0
  input.ignoreTypes(false, false, false)
  input.on('message', (delta, bytes) => {
    if (process.connected) process.send({ received: { time: (time += delta), bytes } }, () => {})
  })
  return input
}

function plug() {
  ports = { input: newInput(), output: new Output() }
  ports.input.openVirtualPort(name)
  ports.output.openVirtualPort(name)
}

function unplug() {
  ports?.input.destroy()
  ports?.output.destroy()
  ports = undefined
}

async function play(messages) {
  const start = performance.now()
  for (const { time, bytes } of messages) {
    const wait = start + time * 1000 - performance.now()
    if (wait > 0) await sleep(wait)
    ports?.output.sendMessage(bytes)
  }
}

function listenTo(part) {
  const index = Input.getPortNames().findIndex((port) => port.includes(part))
  if (index < 0) return false
  // An input that is closed and opened again closes itself a moment later.
  ports.input.destroy()
  ports.input = newInput()
  ports.input.openPort(index)
  return true
}

function sendTo(part) {
  const index = Output.getPortNames().findIndex((port) => port.includes(part))
  if (index < 0) return false
  ports.output.closePort()
  ports.output.openPort(index)
  return true
}

const actions = { plug, unplug, play, listenTo, sendTo }
process.on('message', async ({ id, action, argument }) => {
  const result = await actions[action](argument)
  if (process.connected) process.send({ id, result })
})
process.on('disconnect', () => {
  unplug()
  process.exit()
})
