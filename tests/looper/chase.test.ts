import { expect, test } from 'vitest'
import { isNoteOff, isNoteOn } from '../../src/core/model/midi/message'
import { toFraction } from '../../src/core/util/range'
import { parameterNamed } from '../../src/core/model/sound/parameters'
import { seededRandom } from '../midi/random'
import { round } from '../support/engine'
import { cc, channel, loop, playing, PROGRAM, TO_SYNTH, track, tracks } from './songs'

const FIRST_SEED = Number(process.env.SEED ?? 1)
const RUNS = Number(process.env.RUNS ?? 12)
const CHANNELS = { 'bass.cutoff': [100, 6000], 'keys.reverb': [0, 100], 'pad.level': [-30, 0] }

function randomSong(seed) {
  const random = seededRandom(seed)
  const whole = (low, high) => low + Math.floor(random() * (high - low + 1))
  const pick = (...choices) => choices[whole(0, choices.length - 1)]
  const some = (list, share = 0.5) => list.filter(() => random() < share)
  const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))

  function clip(slot, unit, direction) {
    const length = unit === 'beats' ? pick(3, 4, 8, 12) : 1 + random() * 3
    const place = () => (unit === 'beats' ? whole(0, 2 * length - 1) / 2 : random() * length)
    // A note that outlasts its one-shot is not chased.
    const longest = (time) => (direction === 'oneShot' ? length - time : Infinity)
    const notes = times(3, place).map((time, index) => [
      time,
      10 * slot + index,
      Math.min(longest(time), pick(0.25, 0.25, 0.9 * length)),
    ])
    const moves = some(Object.entries(CHANNELS), 0.15).flatMap(([name, range]) =>
      [0, length / 2].map((time) => [time, channel(name), whole(...range)]),
    )
    const pattern = loop(length, notes, moves, unit)
    const withHome = (lane) => ({
      ...lane,
      settings: { ...lane.settings, home: CHANNELS[lane.target.name][0] },
    })
    return {
      ...pattern,
      lanes: pattern.lanes.map((lane) => (lane.target && random() < 0.5 ? withHome(lane) : lane)),
    }
  }

  const slots = times(4, (index) => {
    const unit = pick('beats', 'beats', 'beats', 'seconds')
    const direction = pick('forward', 'forward', 'forward', 'pingPong', 'oneShot')
    const settings = {
      direction,
      speed: pick(1, 1, 2, 0.5),
      ...(random() < 0.3 && { destination: TO_SYNTH }),
    }
    return track([clip(index + 1, unit, direction), clip(index + 5, unit)], settings)
  })
  const scenes = times(4, () => {
    const used = some([1, 2, 3, 4], 0.7)
    return {
      name: '',
      slots: used,
      clips: used.map(() => pick(1, 1, 2)),
      starts: used.map(() => ({ entry: pick(0, 0, 1), rank: whole(0, 3), serial: 0 })),
      values: Object.fromEntries(
        some(Object.entries(CHANNELS)).map(([name, range]) => [name, whole(...range)]),
      ),
      controls: some([cc(74), cc(71), PROGRAM], 0.3).map((target) => ({ target, value: whole(0, 127) })),
      mutes: some([1, 2, 3, 4], 0.15).map((slot) => ({ slot, muted: random() < 0.5 })),
      glide: pick(0, 0, 3, 10),
      ...(random() < 0.4 && { tempo: whole(140, 200) }),
    }
  })
  const song = times(5, () => ({ scene: whole(1, 4), bars: whole(1, 2) }))
  return { fields: { tempo: 180, slots: tracks(...slots), scenes, song }, whole }
}

/** Plays from a bar to the end. It gives what is in force late in each beat, when a swap’s glide is over, and the notes that begin. */
function listen(sim, bar, bars) {
  const { engine, events } = sim
  const [start, first] = [engine.clock.now, events.length]
  const states = []
  const notes = new Set()
  const hardware = {}
  engine.command({ type: 'song.play', bar })
  let seen = first
  for (let beat = 4 * (bar - 1) + 0.873; beat < 4 * bars; beat++) {
    let isThere = false
    engine.clock.atBeat(beat, () => (isThere = true))
    while (!isThere) sim.until(engine.nextDue())
    for (const { type, bytes } of events.slice(seen)) {
      if (type !== 'midi') continue
      if (isNoteOn(bytes)) notes.add(bytes[1])
      else if (isNoteOff(bytes)) notes.delete(bytes[1])
      else hardware[`MIDI ${bytes.slice(0, -1)}`] = bytes.at(-1) / 127
    }
    seen = events.length
    const knobs = Object.keys(CHANNELS).map((name) => [
      name,
      toFraction(parameterNamed(name, []), engine.channelValue(name)),
    ])
    states.push({
      beat: round(beat),
      tempo: engine.clock.tempo,
      scene: engine.live.scenes.current,
      mutes: engine.set.slots.map(({ muted }) => +muted).join(''),
      notes: [...notes].sort(),
      values: { ...Object.fromEntries(knobs), ...hardware },
    })
  }
  sim.until(start + 60)
  const onsets = events.slice(first).filter(({ type, bytes }) => type === 'midi' && isNoteOn(bytes))
  return {
    states,
    onsets: onsets
      .map(({ beat, bytes }) => [round(beat, 4), bytes[1]])
      .sort((a, b) => a[0] - b[0] || a[1] - b[1]),
  }
}

/** A glide is sent every 10 ms, so two runs may be a step apart. */
function roughly(state) {
  const values = Object.entries(state.values).map(([name, value]) => [
    name,
    expect.toSatisfy((other) => Math.abs(other - value) < 0.025, `${value}`),
  ])
  return { ...state, values: Object.fromEntries(values) }
}

test.each(Array.from({ length: RUNS }, (_, index) => FIRST_SEED + index))(
  'random song %i sounds from any bar as it does from the start, and the same when it is played again',
  async (seed) => {
    const { fields, whole } = randomSong(seed)
    const bars = fields.song.reduce((sum, part) => sum + part.bars, 0)
    const sim = await playing(fields, [])
    const fromTop = listen(sim, 1, bars)
    // Hardware keeps its values from the first run, and so is not sent them all again.
    const withoutHardware = (state) => ({
      ...state,
      values: Object.fromEntries(Object.entries(state.values).slice(0, 3)),
    })
    expect(listen(sim, 1, bars).states.map(withoutHardware)).toEqual(
      fromTop.states.map(withoutHardware).map(roughly),
    )

    for (const bar of [whole(2, bars), whole(2, bars)]) {
      const line = 4 * (bar - 1)
      const middle = listen(await playing(fields, []), bar, bars)
      const isAfter = ([beat]) => beat > line
      expect(middle.onsets.filter(isAfter), `from bar ${bar}`).toEqual(fromTop.onsets.filter(isAfter))
      // A note with only a scrap left is not begun, which at half speed is up to two beats.
      const [heard, wanted] = [middle.states, fromTop.states.filter(({ beat }) => beat > line)]
      const isScrap = (pitch) =>
        !wanted[2].notes.includes(pitch) ||
        fromTop.onsets.some(([beat, other]) => other === pitch && beat > line && beat < line + 3)
      for (const index of [0, 1]) {
        const notes = wanted[index].notes.filter(
          (pitch) => heard[index].notes.includes(pitch) || !isScrap(pitch),
        )
        wanted[index] = { ...wanted[index], notes }
      }
      expect(heard, `from bar ${bar}`).toEqual(wanted.map(roughly))
    }
  },
)
