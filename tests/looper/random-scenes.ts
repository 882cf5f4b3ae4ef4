import { seededRandom } from '../midi/random'
import { CUTOFF } from './playing'

const REVERB = { kind: 'channel', name: 'keys.reverb' }
const HARDWARE = [
  { kind: 'cc', port: 'Synth', midiChannel: 1, number: 74 },
  { kind: 'program', port: 'Synth', midiChannel: 1 },
]

/** The part of a random show that stores values in scenes, and builds, plays and edits the song. */
export function randomScenes(seed: number, { engine, plan, command }) {
  const random = seededRandom(seed + 7e9)
  const pick = (...choices) => choices[Math.floor(random() * choices.length)]
  const upTo = (count) => 1 + Math.floor(random() * count)
  const scene = () => upTo(engine.set.scenes.length)
  const part = () => upTo(engine.set.song.length)
  const bar = () => upTo(engine.set.song.reduce((sum, { bars }) => sum + bars, 0))
  const addPart = () => command({ type: 'song.add', scene: scene(), bars: pick(1, 1, 2) })

  /** Whatever else the show turns meanwhile is stored too. */
  function holdAndTurn() {
    const [held, { now }] = [scene(), engine.clock]
    plan([
      [now + 0.01, { type: 'scene.hold', scene: held, on: true }],
      [now + 0.1, { type: 'hand.control', target: REVERB, value: upTo(100) }],
      [now + pick(0.2, 0.6, 2), { type: 'scene.hold', scene: held, on: false }],
    ])
  }

  const moves = [
    holdAndTurn,
    addPart,
    () => command({ type: pick('scene.add', 'scene.store'), scene: scene(), changes: true }),
    () => command({ type: 'scene.value', scene: scene(), target: CUTOFF, value: pick(null, 300, 4000) }),
    () => command({ type: 'scene.value', scene: scene(), target: pick(...HARDWARE), value: upTo(127) }),
    () => command({ type: 'scene.mute', scene: scene(), slot: upTo(4), muted: pick(true, false, null) }),
    () =>
      command({ type: 'scene.update', scene: scene(), glide: pick(0, 2, 6), tempo: pick(null, 100, 141) }),
    () => command({ type: pick('scene.move', 'scene.delete', 'scene.launch'), scene: scene(), to: scene() }),
    () => command({ type: 'song.play', bar: bar() }),
    () => command({ type: 'song.play', bar: bar() }),
    () => command(pick('song.loop', 'song.follow', 'song.return')),
    () =>
      command({
        type: pick('song.update', 'song.move', 'song.remove'),
        part: part(),
        to: part(),
        bars: upTo(3),
      }),
  ]

  function provide() {
    if (engine.set.scenes.length < 2) command({ type: 'scene.add', changes: true })
    while (engine.set.song.length < 3) addPart()
  }

  return {
    provide,
    perhapsMove() {
      for (let count = pick(0, 1, 2, 4); count > 0; count--) {
        provide()
        pick(...moves)()
      }
    },
    /** What plays goes on. */
    leaveSong() {
      command({ type: 'song.loop', part: null })
      command({ type: 'song.follow', on: false })
    },
  }
}
