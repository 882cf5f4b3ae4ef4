// Compares whole programs by processor time, in alternating turns, so that other work on the computer counts for little.
import { execFileSync } from 'node:child_process'

const ROUNDS = 5

/** Of all its threads, in the program and in the kernel. */
function processorSeconds(command: readonly string[]): number {
  const output = execFileSync('bash', ['-ec', '"$@" >&2; times', 'bash', ...command], {
    stdio: 'pipe',
    encoding: 'utf8',
  })
  const times = [...output.matchAll(/(\d+)m(\d+)[.,](\d{3})s/g)].slice(-2)
  return times.reduce(
    (sum, [, minutes, seconds, parts]) => sum + 60 * Number(minutes) + Number(`${seconds}.${parts}`),
    0,
  )
}

/** For each command, the median of five turns, in seconds. */
export function timeInTurns(...commands: (readonly string[])[]): number[] {
  const rounds = Array.from({ length: ROUNDS }, () => commands.map(processorSeconds))
  return commands.map(
    (_, index) => rounds.map((round) => round[index]!).toSorted((a, b) => a - b)[ROUNDS >> 1]!,
  )
}

/** To a 16-bit WAV at 48 kHz. */
export function renderCommand(set: string, wav: string, seconds: number): string[] {
  return [
    process.execPath,
    'out/main/cli.js',
    'render',
    set,
    '-o',
    wav,
    ...`--seconds ${seconds} --sample-rate 48000 --bit-depth 16`.split(' '),
  ]
}
