// How closely the clock keeps to a Link session over a poor network. It is simulated, and opens no socket.
import { followForAnHour } from '../tests/link/hour'

const SEEDS = 20
const TARGET_MS = 3

const hours = Array.from({ length: SEEDS }, (_, seed) => followForAnHour(seed + 1, seed % 2 ? -100 : 100))
const worst = hours.map(({ worstMs }) => worstMs).sort((a, b) => a - b)
console.log(`${SEEDS} hours with 20 ms of jitter, 10 % loss and clocks 100 ppm apart`)
console.log(
  `An hour's largest error: median ${worst[SEEDS / 2]!.toFixed(2)} ms, worst ${worst.at(-1)!.toFixed(2)} ms`,
)
const jumps = hours.reduce((sum, hour) => sum + hour.jumps, 0)
console.log(`Jumps of the beat: ${jumps}`)
if (worst.at(-1)! >= TARGET_MS || jumps > 0) process.exitCode = 1
