// The engine's thread as it is built, with a stopwatch on its MIDI.
import { subscribe } from 'node:diagnostics_channel'
import { getEnvironmentData } from 'node:worker_threads'

/** Each log holds its count, then the delays in seconds. */
const { lateness, thru, thruStatus } = getEnvironmentData('probe')
let arrival = 0

function add(log, delay) {
  if (log[0] < log.length - 1) log[++log[0]] = delay
}

subscribe('knobloop:midi-in', ({ time }) => (arrival = time))
subscribe('knobloop:midi-out', ({ bytes, due, now }) => {
  if (bytes[0] === thruStatus) add(thru, now - arrival)
  else add(lateness, now - due)
})
await import('../../out/main/engine-thread.js')
