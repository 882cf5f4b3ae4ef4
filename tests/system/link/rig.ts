import { expect, test } from '@playwright/test'
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { checkIsolation } from '../../support/isolation'

export const monotonic = () => Number(process.hrtime.bigint()) / 1e9
export const ip = (words: string) => void execFileSync('ip', words.split(' '))

const cleanUps: (() => unknown)[] = []
export const afterTest = (cleanUp: () => unknown) => void cleanUps.unshift(cleanUp)

/** Lifts the ban that every other test is under, once it is sure that no packet can leave. */
export function allowLink() {
  test.beforeEach(() => {
    checkIsolation()
    delete process.env.KNOBLOOP_NO_LINK
  })
  test.afterEach(async () => {
    process.env.KNOBLOOP_NO_LINK = '1'
    for (const cleanUp of cleanUps.splice(0)) await cleanUp()
  })
}

interface PeerState {
  time: number
  tempo: number
  beat: number
  peers: number
  playing: boolean
  changeBeat: number
}

export type AbletonPeer = Awaited<ReturnType<typeof startAbletonPeer>>

/** A peer built on Ableton's library. `elsewhere` gives it a network namespace of its own, with no interface yet. */
export async function startAbletonPeer(bpm: number, { elsewhere = false } = {}) {
  const command = [...(elsewhere ? ['unshare', '--net'] : []), process.env.LINK_PEER!, String(bpm)]
  const child = spawn(command[0]!, command.slice(1), { stdio: ['pipe', 'pipe', 'inherit'] })
  const exited = once(child, 'exit')
  afterTest(() => (child.kill('SIGKILL'), exited))
  const states: PeerState[] = []
  createInterface(child.stdout).on('line', (line) => states.push(JSON.parse(line)))
  // Sessions that begin within half a second of each other count as equally old.
  await expect.poll(() => states.length).toBeGreaterThan(15)

  function beatAt(time: number) {
    const { beat, tempo, time: then } = states.findLast((state) => state.time <= time) ?? states[0]!
    return beat + ((time - then) * tempo) / 60
  }

  return {
    pid: child.pid!,
    states,
    state: () => states.at(-1)!,
    order: (line: string) => child.stdin.write(`${line}\n`),
    quit: () => (child.stdin.end(), exited),
    vanish: () => (child.kill('SIGKILL'), exited),
    beatAt,
    /** In milliseconds: how long after its place in the peer's bar something on `beat` happened. */
    lateness({ time, beat }: { time: number; beat: number }) {
      const beats = beatAt(time) - beat
      return ((beats - Math.round(beats / 4) * 4) * 60_000) / states.at(-1)!.tempo
    },
    /** In milliseconds: the largest step that its beat has ever taken at a steady tempo. */
    largestStep() {
      const steps = states.slice(1).map(({ time, beat, tempo }, index) => {
        const before = states[index]!
        return Math.abs(((beat - before.beat) * 60) / tempo - (time - before.time)) * 1000
      })
      return Math.max(...steps)
    },
  }
}

/** Prints the figure too, since docs/performance.md quotes it. */
export function expectWithin(milliseconds: number, errors: number[], label = 'beat') {
  expect(errors.length).toBeGreaterThan(0)
  const worst = Math.max(...errors.map(Math.abs))
  console.log(`    ${label}: at most ${worst.toFixed(3)} ms from the peer's, over ${errors.length}`)
  expect(worst).toBeLessThan(milliseconds)
}
