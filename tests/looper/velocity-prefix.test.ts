import { expect, test } from 'vitest'
import { byte, freeLoop, inOrder, note, perform, sweep, syncedLoop, update } from './playing'

/** A note whose prefix is its own pitch, a millisecond ahead of it. */
const prefixed = (time, duration, pitch) => [[time - 0.001, `B0 58 ${pitch}`], ...note(time, duration, pitch)]

/** For each note-on, its pitch and the prefix that a synthesiser would give it. */
function prefixes(heard) {
  const messages = heard.map(([, message]) => message)
  return messages.flatMap((message, index) =>
    message.startsWith('90')
      ? `${message.slice(3, 5)}:${messages[index - 1]?.startsWith('B0 58') ? messages[index - 1].slice(6) : ''}`
      : [],
  )
}

// A chord that is let go together, a note with no prefix, and one whose release has one too.
const phrase = inOrder(
  prefixed(0.1, 0.4, '30'),
  prefixed(0.105, 0.395, '34'),
  note(0.75, 0.1, '37'),
  prefixed(1.2, 0.3, '3C'),
  [[1.499, 'B0 58 7F']],
)
const ALL = ['30:30', '34:34', '37:', '3C:3C']

test.each([
  ['in ping-pong', { direction: 'pingPong' }],
  ['in reverse', { direction: 'reverse' }],
  ['when it is quantised', { quantise: { grid: 0.5, strength: 1, swing: 0 } }],
])('each note keeps its own velocity prefix %s', async (_, settings) => {
  const sim = await syncedLoop(phrase, 2, settings)
  for (const start of [4, 6, 8]) {
    const heard = sim.heard(start, start + 2)
    expect(prefixes(heard).sort()).toEqual(ALL)
    expect(heard.filter(([, message]) => message.startsWith('B0 58'))).toHaveLength(3)
  }
})

test('forwards again, each prefix is where it was played', async () => {
  const sim = perform(await syncedLoop(phrase, 2, { direction: 'reverse' }), [
    [5, update({ direction: 'forward' })],
  ])
  expect(sim.heard(7, 8).map(([time, message]) => `${time} ${message}`)).toEqual([
    '7.199 B0 58 3C',
    '7.2 90 3C 64',
    '7.499 B0 58 7F',
    '7.5 80 3C 00',
  ])
})

test('a muted lane of prefixes sends none', async () => {
  const sim = await syncedLoop(phrase, 2, { direction: 'reverse' })
  sim.at(3, { type: 'lane.update', lane: 'cc:1:88', settings: { muted: true } })
  expect(prefixes(sim.heard(4, 6)).sort()).toEqual(['30:', '34:', '37:', '3C:'])
})

test('a knob that happens to use CC 88 is still reversed as a curve', async () => {
  const turn = sweep(0.2, 20).map(([time, message]) => [time, message.replace('4A', '58')])
  const sim = perform(await freeLoop(inOrder(note(0, 0.1), note(0.305, 0.1), turn), 1), [
    [1, update({ direction: 'reverse' })],
  ])
  const values = sim
    .heard(2.41, 2.79)
    .flatMap(([, message]) => (message.startsWith('B') ? message.slice(6) : []))
  expect(values).toEqual(Array.from({ length: 19 }, (_, index) => byte(18 - index)))
})
