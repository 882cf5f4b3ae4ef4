import { readFileSync } from 'node:fs'

export interface SentMessage {
  /** In seconds. For a live one, when its cause came in. */
  due: number
  sent: number
  status: number
  live: boolean
}

/** Reads what KNOBLOOP_TIMING_LOG has written. */
export function readTimingLog(path: string): SentMessage[] {
  const [, ...lines] = readFileSync(path, 'utf8').trim().split('\n')
  return lines.map((line) => {
    const [due, sent, status, live] = line.split(',').map(Number) as [number, number, number, number]
    return { due, sent, status, live: live === 1 }
  })
}
