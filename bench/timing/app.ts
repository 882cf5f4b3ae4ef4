import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { writeSet } from '../../src/core/formats/native/set-file'
import type { Command } from '../../src/core/model/contract/commands'
import { STATUS } from '../../src/core/model/midi/message'
import { launchApp } from '../../tests/support/app'
import { startMidiPeer } from '../../tests/support/midi-peer'
import { readTimingLog } from '../../tests/support/timing-log'
import { slotRow } from '../../tests/support/window'
import { Baselines } from './baselines'
import { isThru, lateness, scheduled, setJackPeriod, spread, THRU_CHANNEL } from './rig'
import { busySet } from './workload'

const ROUNDS = 5
const TURN_SECONDS = 2
const MOVES_A_SECOND = 50

const SCRIPT = `
loopevent('line', { instrument: 'bass', degrees: [0, 2, 4, -3], rhythm: [0.5, 0.25, 0.25] })
clock.run(async () => {
  for (let step = 0; ; step++) {
    midi.note(100 + (step % 12), 80, 0.1)
    if (step % 16 === 0) linslide('bass.resonance', 1.5, random(0, 0.8))
    if (step % 4 === 0) print('beat', step / 4)
    await clock.sync(1 / 4)
  }
})`

/** The whole app, drawing and sounding, with a script running and a knob being overdubbed. The baselines run beside it. */
export async function measureApp(): Promise<void> {
  setJackPeriod(256)
  const folder = mkdtempSync(join(tmpdir(), 'knobloop-timing-'))
  const [file, log] = [join(folder, 'Show.knobloop'), join(folder, 'log.csv')]
  writeFileSync(file, [...writeSet({ ...busySet(), script: SCRIPT })].join(''))
  const peer = await startMidiPeer()
  const running = await launchApp({ args: [file], env: { KNOBLOOP_TIMING_LOG: log } })
  const { page } = running
  const command = (command: Command): Promise<unknown> =>
    page.evaluate(`window.knobloop.command(${JSON.stringify(command)})`)
  try {
    await slotRow(page, 16).waitFor()
    await page.getByRole('tab', { name: 'MIDI' }).click()
    const granted = (await page.getByText(/^Timing:/).textContent())!
    const baselines = await Baselines.start(TURN_SECONDS, granted)
    await command({ type: 'transport.play' })
    await command({ type: 'slot.overdub', slot: 1, on: true })
    await slotRow(page, 1)
      .getByText(/Overdub/i)
      .first()
      .waitFor()
    await page.getByText('Knob box').first().waitFor()
    const moves = Array.from({ length: ROUNDS * 3 * TURN_SECONDS * MOVES_A_SECOND }, (_, n) => ({
      time: n / MOVES_A_SECOND,
      bytes: [STATUS.cc | THRU_CHANNEL, 74, Math.abs((n % 254) - 127)],
    }))
    const turning = peer.play(moves)
    for (let round = 0; round < ROUNDS; round++) await baselines.takeTurns()
    await Promise.all([turning, baselines.close()])
    await command({ type: 'transport.stop' })
    await running.close()

    const messages = readTimingLog(log)
    const knobloop = lateness(scheduled(messages))
    const thru = lateness(messages.filter(isThru))
    if (thru.length < moves.length / 2)
      throw new Error(`Only ${thru.length} of the knob's moves came through`)
    console.log(`Lateness in the app, with a script and an overdub. ${granted}`)
    baselines.print(knobloop)
    console.log(`  ${'Input to thru'.padEnd(23)} ${spread(thru)}`)
    baselines.check(knobloop, 99, 1 / 2)
  } finally {
    await running.close()
    await peer.close()
    rmSync(folder, { recursive: true, force: true })
  }
}
