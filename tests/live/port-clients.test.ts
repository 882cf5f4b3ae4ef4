import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads'
import { expect, it } from 'vitest'
import { PortClients } from '../../src/main/live/engine/port-clients'
import { KIND, SendQueue } from '../../src/main/live/sender/queue'
import { Wakeup } from '../../src/main/threads/wakeup'

const port = (name, twins = 1) => ({ name, systemName: name, twin: 0, twins })

function clientsOf(direction) {
  const threads = []
  const clients = new PortClients(direction, (_, thread) => (threads[thread] = undefined))
  function connect(thread) {
    const { port1, port2 } = new MessageChannel()
    const queue = new SendQueue()
    const ring = { queue: queue.memory, wakeup: new Wakeup().memory, inbox: new Wakeup().memory }
    clients.all[thread].connect({ messages: port1, ring })
    return (threads[thread] = { messages: port2, queue })
  }
  return {
    clients,
    threads,
    connect,
    list: (ports, wanted = ports.map(({ name }) => name)) =>
      clients.follow(ports, (name) => ({ isWanted: wanted.includes(name), wantsSysEx: false })),
    /** The thread does all that it has been told. */
    answer(thread) {
      const { messages } = threads[thread] ?? connect(thread)
      while (receiveMessageOnPort(messages)) messages.postMessage({ type: 'ready' })
      while (clients.earliest()?.take()) continue
    },
  }
}

it('a port is present once it has opened, whatever the others do', () => {
  const { clients, list, answer } = clientsOf('input')
  list([port('Slow'), port('Box'), port('Ignored')], ['Slow', 'Box'])
  expect(clients.takePresent()).toEqual(['Ignored'])
  answer(1)
  expect([clients.takePresent(), clients.areReady]).toEqual([['Box', 'Ignored'], false])
  list([port('Slow'), port('Box'), port('Ignored')])
  expect(clients.takePresent()).toEqual(['Box', 'Ignored'])
})

it.each([
  ['a twin has gone', ({ list }) => list([port('Box', 1)])],
  ['its connection is cut', ({ clients }) => clients.reconnect('Box')],
])('an input is missing for a moment when %s, so that its keys are let go', (_, change) => {
  const rig = clientsOf('input')
  const afterAnswer = () => (rig.answer(0), rig.clients.takePresent())
  rig.list([port('Box', 2)])
  expect(afterAnswer()).toEqual(['Box'])
  change(rig)
  expect([rig.clients.takePresent(), afterAnswer()]).toEqual([[], ['Box']])
})

it('messages that have waited on several inputs come in the order they were played', () => {
  const { clients, list, connect } = clientsOf('input')
  list([port('Keys'), port('Pads')])
  const [keys, pads] = [connect(0), connect(1)]
  for (const time of [1, 2, 5]) keys.messages.postMessage({ type: 'midi', time })
  for (const time of [0, 3, 4]) pads.messages.postMessage({ type: 'midi', time })
  expect(Array.from({ length: 6 }, () => clients.earliest().take().time)).toEqual([0, 1, 2, 3, 4, 5])
})

it('outputs that are not used share one spare thread, and a message sent before its thread starts is kept', () => {
  const { clients, threads, list, connect } = clientsOf('output')
  list(
    ['A', 'B', 'C', 'D'].map((name) => port(name)),
    ['A'],
  )
  expect(threads).toHaveLength(2)
  expect([clients.clientFor('B'), clients.clientFor('Unplugged')]).toEqual([clients.all[1], undefined])
  clients.clientFor('C').send(KIND.timed, 1, [0x90, 60, 100])
  expect(connect(2).queue.bytes(0)).toEqual([0x90, 60, 100])
})
