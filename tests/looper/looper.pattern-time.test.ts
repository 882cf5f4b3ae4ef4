import { describe, expect, test } from 'vitest'
import { Clock } from '../../src/core/time/clock'
import { Looper } from '../../src/core/looping/looper/looper'
import reference from '../reference/pattern-time.json'
import { round, simulate } from '../support/engine'
import { freeLoop, note, syncedLoop } from './playing'

const CALLS = {
  rec_start: (recorder) => recorder.startRecording(),
  rec_stop: (recorder) => recorder.stopRecording(),
  watch: (recorder, value) => recorder.watch({ type: 'data', event: { value } }),
  start: (recorder) => recorder.start(),
  stop: (recorder) => recorder.stop(),
  clear: (recorder) => recorder.clear(),
  set_overdub: (recorder, on) => recorder.setOverdub(on === 1),
  set_time_factor: (recorder, factor) => recorder.setSpeed(1 / factor),
}

const RECORDERS = {
  'a looper': () => {
    const clock = new Clock()
    return { clock, recorder: new Looper(clock) }
  },
  'a slot': async () => {
    const { engine } = await simulate()
    return { clock: engine.clock, recorder: engine.slot(1) }
  },
}

describe.each(Object.keys(RECORDERS))('%s behaves like pattern_time', (kind) => {
  test.each(reference.cases)('$name', async ({ calls, until, processed, end }) => {
    const { clock, recorder } = await RECORDERS[kind]()
    const heard = []
    recorder.data.listen(({ value }) => heard.push([round(clock.now, 9), value]))
    for (const [time, method, argument] of calls) {
      clock.advanceTo(time)
      CALLS[method](recorder, argument)
    }
    clock.advanceTo(until)
    const times = [...(recorder.pattern?.lanes[0].times ?? [])]
    expect(heard).toEqual(processed)
    expect({
      rec: Number(recorder.recording),
      play: Number(recorder.playing),
      overdub: Number(recorder.overdubbing),
      count: times.length,
      time_factor: 1 / recorder.speed,
      time: times.map((time, index) => round((times[index + 1] ?? recorder.pattern.length) - time, 9)),
    }).toEqual(end)
  })
})

describe('after 24 hours', () => {
  const DAY = 86_400
  const lastOnset = (sim) => {
    let last
    sim.engine.events.listen((event) => {
      sim.events.length = 0
      if (event.bytes?.[0] === 0x90) last = event.time
    })
    sim.until(DAY)
    return last
  }

  test('a free loop is within a microsecond of its place', async () => {
    const length = 1.2345678
    const sim = await freeLoop(note(0, 0.1), length)
    expect(Math.abs(lastOnset(sim) - Math.floor(DAY / length) * length)).toBeLessThan(1e-6)
  })

  test('so is a synced loop at an awkward tempo', async () => {
    const sim = await syncedLoop(note(0, 0.1), 2)
    sim.at(2, { type: 'transport.tempo', bpm: 133.7 })
    const bar = 240 / 133.7
    expect(Math.abs(lastOnset(sim) - (2 + Math.floor((DAY - 2) / bar) * bar))).toBeLessThan(1e-6)
  })
})
