import { expect, test } from 'vitest'
import { patternsOf } from '../../src/core/model/set/clips'
import { applyPatch } from '../../src/core/model/set/patch'
import { UserError } from '../../src/core/util/user-error'
import { seededRandom } from '../midi/random'
import { patternOf, playingSlots, rising, slotOf } from './clips'
import { reopened } from './playing'

const SEEDS = Array.from({ length: Number(process.env.RUNS ?? 10) }, (_, index) => index + 1)
const PEDAL = { kind: 'cc', midiChannel: 1, number: 64 }

test.each(SEEDS)(
  'hurried commands %i leave no note down, and a set that patches and files carry whole',
  async (seed) => {
    const random = seededRandom(seed)
    const pick = (...choices) => choices[Math.floor(random() * choices.length)]
    const early = { ...patternOf(4, [[3.85, 0x30, 3]], [[1, PEDAL, 127]]), leadIn: 0.15 }
    const free = patternOf(1.3, [[0, 0x30, 1]], [], 'seconds')
    const clips = () =>
      slotOf([rising(0x30, 2), early, free, { pattern: rising(0x31, 1), direction: 'oneShot' }])
    const sim = await playingSlots([clips(), clips()], { scenes: [{ name: '', slots: [1], clips: [2] }] })
    const { engine } = sim
    const cell = () => ({ slot: pick(1, 1, 2), clip: pick(1, 2, 3, 4, 5) })
    let mirror = engine.set
    engine.updates.startFrom(mirror)
    for (let step = 0, time = 0; step < 150; step++) {
      time = Math.max(
        time,
        pick(time, time + 0.3 * random(), Math.ceil(time / 2) * 2 + 0.1 * (random() - 0.7)),
      )
      const command = pick(
        { type: pick('clip.launch', 'clip.launch', 'clip.select', 'slot.cycle', 'slot.overdub'), ...cell() },
        { type: pick('clip.launch', 'clip.delete', 'slot.record', 'slot.capture', 'slot.toggle'), ...cell() },
        { type: 'clip.hold', ...cell(), on: true },
        { type: 'clip.hold', slot: 1, clip: engine.live.slots[0].fill ?? 1, on: false },
        { type: pick('clip.copy', 'clip.move'), ...cell(), to: cell() },
        { type: 'slot.stop', slot: 1, at: pick('now', 'bar', 'loopEnd') },
        {
          type: 'slot.update',
          ...cell(),
          settings: pick({ sync: pick(0, 1, 4) }, { muted: random() < 0.3 }),
        },
        { type: 'hand.note', pitch: 0x30, velocity: pick(0, 90) },
        pick('undo', 'undo', 'redo', { type: 'undo', slot: 1 }),
        pick('transport.stop', 'transport.play', 'transport.play', { type: 'scene.launch', scene: 1 }),
      )
      try {
        sim.at(time, command)
      } catch (error) {
        if (!(error instanceof UserError)) throw error
      }
      mirror = applyPatch(mirror, engine.takeUpdate()?.set ?? {})
      for (const [index, { phase, motion }] of engine.live.slots.slice(0, 2).entries()) {
        const { playing } = engine.set.slots[index]
        const isWrong = phase === 'ready' ? engine.clock.running : phase === 'playing' && !(playing && motion)
        if (isWrong)
          throw new Error(`Slot ${index + 1} is ${phase} after step ${step}, ${JSON.stringify(command)}`)
      }
    }
    for (const command of ['hand.release', 'transport.stop']) sim.at(engine.clock.now, command)
    const heard = sim.heard(0, engine.clock.now + 1).map(([, bytes]) => bytes)
    const count = (start) => heard.filter((bytes) => bytes.startsWith(start)).length
    expect(count('80')).toBe(count('90'))
    expect(heard.findLast((bytes) => bytes.startsWith('B0 40')) ?? 'B0 40 00').toBe('B0 40 00')
    const opened = await reopened(sim)
    expect(opened.engine.set.slots.map(patternsOf)).toEqual(engine.set.slots.map(patternsOf))
    expect(applyPatch(mirror, engine.takeUpdate()?.set ?? {}).slots).toEqual(engine.set.slots)
  },
)
