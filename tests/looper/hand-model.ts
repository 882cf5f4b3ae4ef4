// A model of a hand on a knob. It knows what each gesture meant, and nothing of the rule that has to guess it.
import { DEFAULT_MAPPING_OPTIONS } from '../../src/core/model/set/mapping'
import { emptySet } from '../../src/core/model/set/set'
import { targetRange } from '../../src/core/model/pattern/target'
import { BUILT_IN_ONLY } from '../../src/core/model/sound/instruments'
import { toFraction } from '../../src/core/util/range'
import { seededRandom } from '../midi/random'
import { simulate } from '../support/engine'

const STEP = 1 / 127
const CUTOFF = { kind: 'channel', name: 'bass.cutoff' }

/** How a stroke covers its distance: as a pendulum does, as a reaching hand does (least jerk), or evenly. */
const EASINGS = [(x) => (1 - Math.cos(Math.PI * x)) / 2, (x) => x ** 3 * (10 - 15 * x + 6 * x * x), (x) => x]

/** Each gives strokes of [seconds, where it ends], as a share of the gesture's reach from where it began. */
const GESTURES = {
  arc: { loops: true, strokes: (r) => both(r(0.25, 2), r(0.7, 1.4), r(-0.1, 0.2)) },
  slowArc: { loops: true, least: 0.3, strokes: (r) => both(r(3, 5), r(0.8, 1.2), r(0, 0.15)) },
  partWayBack: { loops: true, least: 0.3, strokes: (r) => both(r(0.4, 2), r(0.5, 1), r(0.35, 0.65)) },
  breathAtTheTop: {
    loops: true,
    strokes: (r) => both(r(0.4, 2), r(0.7, 1.4), r(0, 0.5)).toSpliced(1, 0, [r(0.5, 1.6), 1]),
  },
  wobble: {
    loops: true,
    strokes(r) {
      const half = r(0.12, 0.8)
      const count = 2 * Math.floor(r(2, 6))
      return Array.from({ length: count }, (_, n) => [half * r(0.85, 1.15), n % 2 ? r(0, 0.15) : r(0.85, 1)])
    },
  },
  fade: { loops: false, least: 0.3, strokes: (r) => [[r(2, 10), 1]] },
  fadeWithNewGrip: {
    loops: false,
    least: 0.4,
    strokes(r) {
      const half = r(0.4, 0.6)
      // Taking hold again slips it back a little.
      return [
        [r(0.5, 2), half],
        [r(0.2, 1.5), half - r(0, 0.04)],
        [r(0.5, 2), 1],
      ]
    },
  },
  quickSetting: { loops: false, least: 0.04, strokes: (r) => [[r(0.12, 0.6), 1]] },
  overshoot: {
    loops: false,
    strokes: (r) => [
      [r(0.2, 1.2), 1],
      [r(0, 0.7), 1],
      [r(0.15, 0.6), 1 - r(0.03, 0.18)],
    ],
  },
  nudge: { loops: false, least: 0.025, most: 0.05, strokes: (r) => [[r(0.1, 0.4), 1]] },
}

function both(seconds, backRatio, end) {
  return [
    [seconds, 1],
    [seconds * backRatio, end],
  ]
}

const sevenBits = (position) => Math.round(position * 127)
/** A potentiometer read with 10 bits, and sent as 14. */
const fourteenBits = (position) => Math.round(position * 1023) * 16
const absolute = { read: sevenBits, send: (value) => [[0xb0, 19, value]] }
const pair = {
  read: fourteenBits,
  send: (value) => [
    [0xb0, 19, value >> 7],
    [0xb0, 51, value & 0x7f],
  ],
}
const KNOBS = {
  absoluteToPort: absolute,
  absoluteMapped: { ...absolute, encoding: 'absolute' },
  fourteenBitToPort: pair,
  fourteenBitMapped: { ...pair, encoding: 'highByteFirst' },
  endless: {
    read: sevenBits,
    encoding: 'twosComplement',
    isEndless: true,
    send: (value, before) => Array(Math.abs(value - before)).fill([0xb0, 19, value > before ? 1 : 127]),
  },
}

function planGesture(seed) {
  const random = seededRandom(seed)
  const r = (low, high) => low + (high - low) * random()
  const pick = (list) => list[Math.floor(random() * list.length)]
  const [name, { loops, strokes, least = 0.15, most = 0.7 }] = pick(Object.entries(GESTURES))
  const [knobName, knob] = pick(Object.entries(KNOBS))
  const reach = r(least, most)
  const low = r(0.12, 0.88 - reach)
  const [from, to] = random() < 0.5 ? [low, low + reach] : [low + reach, low]
  return {
    name,
    loops,
    knobName,
    knob,
    from,
    strokes: strokes(r).map(([seconds, share]) => [seconds, from + (to - from) * share]),
    ease: pick(EASINGS),
    scanSeconds: r(0.004, 0.015),
    /** A worn track reads up to this far out, also while nobody touches it. */
    noise: !knob.isEndless && random() < 0.3 ? r(0.2, 0.7) * STEP : 0,
    hasBeat: random() < 0.5,
    wasLooping: random() < 0.5,
    random,
  }
}

/** Plays a gesture into a new engine, and says in what way the result is not what was meant, if it is not. */
export async function playGesture(seed) {
  const plan = planGesture(seed)
  const { knob, random, from } = plan
  const rig = await simulate(setFor(plan))
  rig.engine.setPorts({ inputs: ['Box'], outputs: ['Synth'], unavailable: null })
  if (plan.hasBeat) rig.at(0, 'transport.play')
  let [now, position, sent, error] = [random() * 2, from, knob.read(from), 0]

  function move(strokes) {
    for (const [seconds, end] of strokes) {
      const [start, origin] = [now, position]
      for (; now < start + seconds; now += plan.scanSeconds) {
        if (random() < 0.1) error = (2 * random() - 1) * plan.noise
        const value = knob.read(origin + (end - origin) * plan.ease((now - start) / seconds) + error)
        if (value !== sent) for (const bytes of knob.send(value, sent)) rig.engine.midiIn('Box', bytes, now)
        sent = value
      }
      position = end
    }
    rig.until(now)
  }
  const rest = (seconds) => move([[seconds, position]])

  if (plan.wasLooping) {
    move([0.08, -0.08, 0].map((offset) => [0.35, from + offset]))
    rest(2 + random())
  } else rest(1)
  const began = now
  move(plan.strokes)
  const ended = now
  rest(3)
  const lanes = rig.engine.set.slots.flatMap(({ pattern }) =>
    (pattern?.lanes ?? [])
      .filter(({ settings }) => !settings.muted)
      .map(({ settings }) => settings.length / (pattern.unit === 'beats' ? 2 : 1)),
  )
  const listened = now
  rest(plan.loops ? (lanes[0] ?? 1) + 0.02 : 2)
  const heard = positionsHeard(rig, knob)
  return { ...plan, seed, fault: judge(plan, heard, { began, ended, listened, loopSeconds: lanes[0] }) }
}

/** A gesture that loops as a 7-bit curve, begun at `start` in a loop of `length`. Its end is joined to its start. */
export function handCurve(seed, length, { start = 0, kind = undefined, fills = 0.8 } = {}) {
  let plan = planGesture(seed)
  for (let more = 1; !plan.loops || (kind ?? plan.name) !== plan.name; more++)
    plan = planGesture(seed * 977 + more)
  const strokes = [...plan.strokes, [0.2, plan.from]]
  const scale = (fills * length) / strokes.reduce((sum, [seconds]) => sum + seconds, 0)
  const points = []
  let [now, origin] = [0, plan.from]
  for (const [seconds, end] of strokes) {
    for (let time = 0; time < seconds; time += plan.scanSeconds) {
      const error = (2 * plan.random() - 1) * plan.noise
      const value = sevenBits(origin + (end - origin) * plan.ease(time / seconds) + error)
      if (value !== points.at(-1)?.[1]) points.push([(start + (now + time) * scale) % length, value])
    }
    now += seconds
    origin = end
  }
  points.sort((a, b) => a[0] - b[0])
  return {
    times: Float64Array.from(points, ([time]) => time),
    values: Float64Array.from(points, ([, value]) => value),
  }
}

function setFor({ knob: { encoding }, hasBeat, from }) {
  const set = emptySet()
  const fields = { keepTurning: true, metronome: hasBeat, midi: { ...set.midi, mainOutput: 'Synth' } }
  const destination = { kind: 'port', port: '', midiChannel: null }
  if (!encoding) return { ...fields, slots: set.slots.with(0, { ...set.slots[0], destination }) }
  const { min, max } = targetRange(CUTOFF, BUILT_IN_ONLY)
  const source = { port: 'Box', midiChannel: 1, kind: 'cc', number: 19, encoding }
  return {
    ...fields,
    channels: { [CUTOFF.name]: min * (max / min) ** from },
    mappings: [{ ...DEFAULT_MAPPING_OPTIONS, source, target: CUTOFF }],
  }
}

/** Where the sound's control has been, from 0 to 1, and whether the hand put it there. */
function positionsHeard({ events }, { encoding }) {
  return events.flatMap(({ type, time, from, bytes, channel, value }) => {
    const byHand = from === 'input'
    if (encoding)
      return channel === CUTOFF.name
        ? { time, byHand, at: toFraction(targetRange(CUTOFF, BUILT_IN_ONLY), value) }
        : []
    return type === 'midi' && bytes[1] === 19 ? { time, byHand, at: bytes[2] * STEP } : []
  })
}

function judge({ loops, hasBeat }, heard, { began, ended, listened, loopSeconds }) {
  const during = heard.filter(({ time }) => time >= began && time <= ended)
  const byHand = during.filter((point) => point.byHand)
  if (byHand.length === 0) return 'the hand was not heard'
  // The hand has the knob for certain once it has gone further than any jitter.
  const taken = byHand.find(({ at }) => Math.abs(at - byHand[0].at) > 6 * STEP)?.time ?? Infinity
  const left = byHand.findLast(({ at }) => Math.abs(at - byHand.at(-1).at) > 2.5 * STEP)?.time ?? taken
  if (during.some((point) => !point.byHand && point.time > taken && point.time < left))
    return 'it moved under the hand'
  const after = heard.slice(heard.findLastIndex(({ time }) => time <= listened))
  if (!loops) {
    const strays = after.some(({ at }) => Math.abs(at - byHand.at(-1).at) > 2.5 * STEP)
    return strays ? 'it did not stay' : null
  }
  const [played, looped] = [extentOf(byHand), extentOf(after)]
  if (looped.high - looped.low < 3 * STEP) return 'it does not loop'
  if (Math.abs(looped.low - played.low) > 3 * STEP || Math.abs(looped.high - played.high) > 3 * STEP)
    return 'the loop covers another range'
  const least = (played.high - played.low) / 5
  if (
    loopSeconds < (left - taken) * 0.85 ||
    strokesIn([...after, ...after], least) < 2 * strokesIn(byHand, least) - 1
  )
    return 'part of it is missing'
  return loopSeconds > (ended - began) * (hasBeat ? 2 : 1) + 0.8 ? 'the loop is too long' : null
}

function extentOf(points) {
  const positions = points.map(({ at }) => at)
  return { low: Math.min(...positions), high: Math.max(...positions) }
}

/** Counts the runs in one direction that go further than `least`. */
function strokesIn(points, least) {
  let [count, direction, furthest] = [0, 0, points[0].at]
  for (const { at } of points) {
    if ((at - furthest) * direction > 0) furthest = at
    else if (Math.abs(at - furthest) > least)
      [count, direction, furthest] = [count + 1, Math.sign(at - furthest), at]
  }
  return count
}
