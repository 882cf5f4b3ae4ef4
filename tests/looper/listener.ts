import { BUILT_IN_ONLY, instrumentsNotIn } from '../../src/core/model/sound/instruments'
import { parameterNamed } from '../../src/core/model/sound/parameters'
import { partitionPoint } from '../../src/core/util/numbers'

/** Two times this close are the same to a listener, and far more than arithmetic can be out. */
const SAME = 1e-4

/** No instrument answers to CC 33, and only a bank's player to a choice of program. */
const isIgnored = (name) => /CC 33$|^(?!soundFont).* (CC 0|CC 32|program)$/.test(name)

/**
 * What each receiver is doing from `start` for `seconds`, as it would know from the events alone: the notes that
 * begin, with their lengths, and the value of each control over time. Times are from `start`.
 */
export function listen(events, start, seconds, values = {}) {
  const notes = []
  const down = new Map()
  const controls = new Map(Object.entries(values).map(([name, value]) => [name, [[-Infinity, value]]]))
  const move = (name, time, value) =>
    controls
      .set(name, controls.get(name) ?? [])
      .get(name)
      .push([time, value])
  const removed = new Set()
  let instruments = BUILT_IN_ONLY
  for (const event of events) {
    if (event.from === 'audition') continue
    const time = event.time - start
    if (event.type === 'instruments') {
      // What a removed instrument was told is gone with it. Undo brings back only what it answers to.
      for (const { id } of instrumentsNotIn(instruments, event.instruments)) removed.add(id)
      for (const { id } of event.instruments) removed.delete(id)
      for (const name of controls.keys())
        if (removed.has(name.split(/[. ]/)[0]) && !isIgnored(name)) controls.delete(name)
      instruments = event.instruments
    }
    if (event.type === 'value') move(event.channel, time, event.value)
    if (event.type !== 'midi' || (removed.has(event.to.instrument) && event.bytes[0] >= 0xa0)) continue
    const [status, first, second] = event.bytes
    const receiver = `${event.to.instrument ?? event.to.port} ${(status & 15) + 1}`
    const key = `${receiver} note ${first}`
    if (status >> 4 === 9 && second > 0) {
      const note = { name: `${key} ${second}`, time, length: Infinity }
      down.set(key, [...(down.get(key) ?? []), note])
      if (time > -SAME && time < seconds - SAME) notes.push(note)
    } else if (status >> 4 <= 9) {
      const note = down.get(key)?.shift()
      if (note) note.length = time - note.time
    } else if (status >> 4 === 0xb) move(`${receiver} CC ${first}`, time, second)
    else if (status >> 4 === 0xe) move(`${receiver} bend`, time, second * 128 + first)
    else move(`${receiver} program`, time, first)
  }
  return { notes, controls, seconds, removed }
}

function valueAt({ controls }, name, time) {
  const moves = controls.get(name) ?? []
  const last = moves[partitionPoint(moves.length, (index) => moves[index][0] <= time) - 1]
  if (last) return last[1]
  return name.endsWith('bend')
    ? 8192
    : name.endsWith('CC 64')
      ? 0
      : parameterNamed(name, BUILT_IN_ONLY)?.initial
}

/**
 * The first way in which two hearings differ after `from`, or null. `compares` says whether a control counts at a time.
 */
export function difference(a, b, { from = 0, compares = () => true } = {}) {
  const end = Math.min(a.seconds, b.seconds)
  const inside = ({ time }) => time > from + 2 * SAME && time < end - 2 * SAME
  const same = (one, other) => one === other || Math.abs(one - other) < SAME
  // A note that is still held at the end of either hearing has no length yet.
  const sameLength = (one, other) =>
    same(one.length, other.length) || one.time + Math.min(one.length, other.length) > end - SAME
  for (const [one, other, side] of [
    [a, b, 'first'],
    [b, a, 'second'],
  ]) {
    const left = [...other.notes]
    for (const note of one.notes.filter(inside)) {
      const index = left.findIndex(
        (twin) => twin.name === note.name && same(twin.time, note.time) && sameLength(note, twin),
      )
      if (index < 0) return `only the ${side} has ${note.name} at ${note.time} for ${note.length}`
      left.splice(index, 1)
    }
  }
  for (const name of new Set([...a.controls.keys(), ...b.controls.keys()])) {
    // A lane or a hand may still turn a channel of a removed instrument, which nobody hears.
    if ([a, b].some(({ removed }) => removed.has(name.split('.')[0]))) continue
    const changes = [a, b].flatMap(({ controls }) => controls.get(name) ?? []).map(([time]) => time)
    const times = [from, ...changes.filter((time) => time > from && time < end), end].sort((x, y) => x - y)
    for (const [index, time] of times.entries()) {
      if (!(times[index + 1] - time > 2 * SAME) || !compares(name, time)) continue
      const [one, other] = [a, b].map((hearing) => valueAt(hearing, name, time + SAME))
      if (one !== other && !(Math.abs(one - other) < 1e-6 * Math.abs(one)))
        return `${name} at ${time}: ${one}, then ${other}`
    }
  }
  return null
}
