import { expect, test } from 'vitest'
import { DIRECTIONS } from '../../src/core/model/pattern/motion'
import { shapeLane } from '../../src/core/model/pattern/shape'
import { difference, listen } from './listener'
import { dense, freeLoop, inOrder, looping, note, perform, update } from './playing'

const steps = [
  [0, 'B0 4A 10'],
  [0.5, 'B0 4A 50'],
]

test('coming in in mid-loop restores each control before the next note', async () => {
  const sim = await freeLoop(inOrder(steps, note(0.75, 0.1)), 1)
  perform(sim, [
    [1.1, update({ muted: true })],
    [2.7, update({ muted: false })],
  ])
  expect(sim.heard(2, 2.8)).toEqual([
    [2.7, 'B0 4A 50'],
    [2.75, '90 3C 64'],
  ])
})

test('simultaneous messages of any kind replay in the order they were played, hours later too', async () => {
  const messages = [
    '90 3C 64',
    'B0 00 01',
    'C0 05',
    'E1 00 50',
    '91 3C 64',
    '80 3C 00',
    'D1 20',
    'B0 00 02',
    '81 3C 00',
  ]
  const sim = await freeLoop([[0, 'B0 01 00'], ...messages.map((message) => [0.5, message])], 7)
  for (const start of [7, 21_007])
    expect(sim.heard(start + 0.4, start + 0.6).map(([, message]) => message)).toEqual(messages)
})

test.each(DIRECTIONS)(
  'a lane that is shaped a block at a time plays %s as the window draws it',
  async (direction) => {
    const stored = dense(1500, 20)
    const lanes = stored.lanes.map((lane) => ({ ...lane, settings: { ...lane.settings, smoothing: 0.1 } }))
    const shaping = {
      quantise: { grid: 0.25, strength: 0.7, swing: 0.3 },
      closeSeam: true,
      freeGrid: 0,
      bpm: 120,
    }
    const pattern = { ...stored, lanes }
    const drawn = lanes.map((lane) => ({
      ...shapeLane(pattern, lane, shaping),
      settings: stored.lanes[0].settings,
    }))
    const [live, baked] = [
      await looping(pattern, { direction, ...shaping }),
      await looping({ ...stored, lanes: drawn }, { direction }),
    ].map((sim) => (sim.until(45), listen(sim.events, 0, 45)))
    expect(live.notes.length).toBeGreaterThan(1400)
    expect(difference(live, baked)).toBeNull()
  },
)
