// Needs: rig, iproute2
// Rig: scripts/rigs/with-loopback
// How late MIDI is sent while OSC is quiet, and while it is flooded. The two take turns.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { OSC_OFF } from '../src/core/model/contract/osc-settings'
import { monotonicNow } from '../src/main/system/monotonic'
import { checkIsolation } from '../tests/support/isolation'
import { until } from '../tests/support/live-engine'
import { check, lateness, quantile, scheduled, setJackPeriod, spread, startLoggedEngine } from './timing/rig'
import { busySet } from './timing/workload'

const ROUNDS = 8
const SECONDS = 2
const PACKETS_A_SECOND = 20_000
const MAX_EXTRA_SECONDS = 0.0005
/** Nothing listens at the first, so the flooder costs the processor the same in both turns. */
const PORTS = { quiet: 10112, flooded: OSC_OFF.port! }

/** Faders that turn real parameters, addresses that are never repeated, and packets that are cut short. */
const FLOODER = `
  import { createSocket } from 'node:dgram'
  import { toBuffer } from 'osc-min'
  const names = ['keys.dry', 'bass.dry', 'pad.dry', 'drums.dry']
  const packets = Array.from({ length: 2000 }, (_, n) => {
    const address = n % 10 === 0 ? '/stray/' + n : '/param/' + names[n % 4]
    return new Uint8Array(toBuffer({ address, args: [1 + (n % 97)] }).buffer).slice(0, n % 10 === 1 ? -2 : undefined)
  })
  const socket = createSocket('udp4').unref()
  const start = performance.now()
  let sent = 0
  const timer = setInterval(() => {
    const seconds = (performance.now() - start) / 1000
    if (seconds > ${SECONDS}) return clearInterval(timer)
    while (sent < seconds * ${PACKETS_A_SECOND}) socket.send(packets[sent++ % 2000], +process.argv[1], '127.0.0.1')
  }, 1)`

checkIsolation()
setJackPeriod(4096)
const engine = await startLoggedEngine(busySet())
engine.thread.post({ type: 'osc', settings: { ...OSC_OFF, on: true } })
await until('OSC', () => engine.live.osc?.ready)
engine.command({ type: 'transport.play' })
await sleep(2000)

const spans = { quiet: [] as number[][], flooded: [] as number[][] }
for (let round = 0; round < ROUNDS; round++) {
  for (const name of ['quiet', 'flooded'] as const) {
    const start = monotonicNow()
    const words = ['--input-type=module', '-e', FLOODER, String(PORTS[name])]
    await once(spawn(process.execPath, words, { stdio: 'inherit' }), 'exit')
    spans[name].push([start + 0.3, monotonicNow()])
  }
}
await sleep(1200)
const { received, thinned, bad } = engine.live.osc!
const messages = scheduled(await engine.closeAndRead())

console.log(`${received} OSC messages came, of which ${thinned} were thinned out, and ${bad} bad packets`)
const [quiet, flooded] = Object.entries(spans).map(([name, times]) => {
  const late = lateness(
    messages.filter(({ due }) => times.some(([start, end]) => due >= start! && due < end!)),
  )
  console.log(`MIDI's lateness, ${name.padEnd(7)} ${spread(late)}`)
  return quantile(late, 0.95)
})
check(
  'the flood is thinned, with a notice',
  thinned > 0 && engine.notices.some(({ text }) => text.includes('thinned')),
)
check('it adds under 0.5 ms at p95', flooded! - quiet! < MAX_EXTRA_SECONDS)
