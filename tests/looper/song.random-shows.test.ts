import { expect, test } from 'vitest'
import { Simulation } from '../../src/core/engine/export/simulate'
import { lengthOf } from '../../src/core/engine/export/source'
import { parameterNamed } from '../../src/core/model/sound/parameters'
import { difference, listen } from './listener'
import { reopened } from './playing'
import { randomShow } from './random-show'

// SEED is the first seed, and RUNS how many to play. Every fifth show has a leader, which would set the song's tempo.
const FIRST = Number(process.env.SEED ?? 1)
const SEEDS = Array.from({ length: Number(process.env.RUNS ?? 4) }, (_, index) => FIRST + index)
  .map((index) => 3 * index)
  .filter((seed) => seed % 5 > 0)
const SONG = { kind: 'song' }

test.each(SEEDS)(
  'the song of show %i sounds the same each time, when opened again, and in its export',
  async (seed) => {
    const show = await randomShow(seed)
    show.play()
    show.scenes.provide()
    show.stop()
    const { engine } = show.sim
    const seconds = lengthOf(engine.set, SONG)
    function hear({ engine, events, at, until }) {
      // On the grid of a glide's steps, as the start of an export is.
      const [start, first] = [Math.ceil(engine.clock.now) + 1, events.length]
      const { values } = engine.soundState()
      at(start, 'song.play')
      until(start + seconds + 1)
      expect(engine.clock.running).toBe(false)
      return listen(events.slice(first), start, seconds, values)
    }

    const [first, second] = [hear(show.sim), hear(show.sim)]
    const opened = hear(await reopened(show.sim))
    const simulation = await Simulation.create(engine.set, SONG)
    const exported = listen(simulation.until(seconds + 1), 0, seconds, simulation.soundState.values)
    // Hardware keeps its own controls from one time to the next.
    const compares = (name, time) => time > -1e-4 && parameterNamed(name, engine.set.instruments)
    // An export gives an instrument its stored MIDI controls only as it begins to play.
    const isDue = (name, time) =>
      !/ (CC|program)/.test(name) ||
      name.startsWith('Synth') ||
      exported.notes.some((note) => note.name.split(' ')[0] === name.split(' ')[0] && note.time <= time)
    const found = [
      ...[second, opened].map((other) => difference(first, other, { from: -1e-3, compares })),
      difference(opened, exported, {
        from: -1e-3,
        compares: (name, time) => time > -1e-4 && isDue(name, time),
      }),
    ]
    expect(found).toEqual([null, null, null])
  },
)
