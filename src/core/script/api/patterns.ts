import { Looper } from '../../looping/looper/looper'
import { clipAt, clipNumbers } from '../../model/set/clips'
import { CLIP_COUNT, MAX_SPEED, MIN_SPEED, SLOT_COUNT, type SlotData } from '../../model/set/slot'
import { excerpt } from '../../util/text'
import { UserError } from '../../util/user-error'
import { Allowance } from '../tasks/allowance'
import { BUSY_WAIT_SECONDS } from '../tasks/scheduler'
import type { ApiState } from './api-state'
import { check, type HostFunctions } from './arguments'
import { ScriptPattern } from './script-pattern'
import { parseData } from './storage'

const MAX_PATTERNS = 1000
const MAX_BYTES = 16 * 1024 * 1024
const BYTES_PER_EVENT = 64
const MAX_TIME_FACTOR = 1e6

/** The host's side of `pattern_time` and `slot`. A slot's id is its number; the script's own patterns follow. */
export class Patterns {
  private readonly patterns = new Map<unknown, ScriptPattern>()
  private readonly subscriptions: (() => void)[] = []
  private ownCount = 0

  constructor(private readonly state: ApiState) {}

  readonly functions: HostFunctions = {
    'pattern_time.new': () => {
      if (this.ownCount >= MAX_PATTERNS)
        throw new UserError(
          `pattern_time.new: a script may have ${MAX_PATTERNS} patterns; clear one and use it again`,
        )
      const { clock } = this.state
      return this.add(SLOT_COUNT + ++this.ownCount, new ScriptPattern(clock, new Looper(clock), false))
    },
    slot: (n) => {
      const number = check('slot').whole('n', n, 1, SLOT_COUNT)
      if (this.patterns.has(number)) return number
      return this.add(number, new ScriptPattern(this.state.clock, this.state.context.slot(number), true))
    },
    'slot.launch': (id, which) => {
      this.changing(id)
      const slot = this.state.context.slot(Number(id))
      slot.launch(clipNamed(slot.settings, Number(id), which))
    },
    'slot.clip': (id) => this.state.context.slot(Number(id)).settings.clip,
    'slot.next_clip': (id) => this.state.context.slot(Number(id)).status.nextClip,
    'slot.clips': (id) => clipNumbers(this.state.context.slot(Number(id)).settings),
    'pattern.rec_start': (id) => {
      const pattern = this.emptied(id)
      if (pattern.isSlot) this.state.context.slot(Number(id)).startRecording({ withScript: true })
      else pattern.recorder.startRecording()
    },
    'pattern.rec_stop': (id) => this.changing(id).recorder.stopRecording(),
    'pattern.start': (id) => this.changing(id).start(),
    'pattern.stop': (id) => this.changing(id).recorder.stop(),
    'pattern.clear': (id) => this.emptied(id).recorder.clear(),
    'pattern.set_overdub': (id, on) =>
      this.changing(id).recorder.setOverdub(check('set_overdub').flag('state', on)),
    'pattern.set_time_factor': (id, factor) => this.setFactor('set_time_factor', 'factor', id, factor),
    'pattern.watch': (id, text) => {
      const pattern = this.patterns.get(id)!
      const { recorder } = pattern
      if (!recorder.recording && !recorder.overdubbing) return
      this.grow('watch', pattern, String(text).length + BYTES_PER_EVENT)
      pattern.watch(parseData('watch', 'event', text))
    },
    'pattern.get': (id, field) => this.get(id, String(field)),
    'pattern.set': (id, field, value) => this.set(id, String(field), value),
  }

  /** The script's own patterns end with it. Slots play on. */
  endAll(): void {
    for (const unsubscribe of this.subscriptions.splice(0)) unsubscribe()
    for (const { isSlot, recorder } of this.patterns.values()) if (!isSlot) recorder.clear()
    this.patterns.clear()
    this.ownCount = 0
  }

  private add(id: number, pattern: ScriptPattern): number {
    const { clock, scheduler } = this.state
    const origin = { line: null }
    let allowance = new Allowance()
    let lastTime = -Infinity
    const unsubscribe = pattern.recorder.data.listen((event) => {
      const task = scheduler.newTask(origin, allowance)
      const isBusy = clock.now - lastTime < BUSY_WAIT_SECONDS
      lastTime = clock.now
      pattern.processed()
      if (!isBusy || scheduler.spend('busyWakes', 0.5, task)) scheduler.call(task, 'process', id, event)
      if (!allowance.revoked || pattern.isSlot) return
      pattern.recorder.stop()
      allowance = new Allowance()
    })
    this.subscriptions.push(unsubscribe)
    this.patterns.set(id, pattern)
    return id
  }

  /** A change to a slot reaches the window and the journal, so it costs as much as several notes. */
  private changing(id: unknown): ScriptPattern {
    const pattern = this.patterns.get(id)!
    if (pattern.isSlot) this.state.scheduler.spend('notes', 4)
    return pattern
  }

  private emptied(id: unknown): ScriptPattern {
    const pattern = this.changing(id)
    pattern.size = pattern.step = 0
    pattern.discardDraft()
    return pattern
  }

  private grow(fn: string, pattern: ScriptPattern, bytes: number): void {
    let total = bytes
    for (const { size } of this.patterns.values()) total += size
    if (total > MAX_BYTES)
      throw new UserError(
        `${fn}: the script’s patterns have used up their ${MAX_BYTES / 2 ** 20} MB of memory`,
      )
    pattern.size += bytes
  }

  private setFactor(fn: string, name: string, id: unknown, given: unknown): void {
    const { recorder, isSlot } = this.changing(id)
    const args = check(fn)
    const [low, high] = isSlot ? [1 / MAX_SPEED, 1 / MIN_SPEED] : [1 / MAX_TIME_FACTOR, MAX_TIME_FACTOR]
    const factor = args.between(name, args.positive(name, given), low, high)
    recorder.setSpeed(1 / factor)
  }

  private get(id: unknown, field: string): unknown {
    const pattern = this.patterns.get(id)!
    const { recorder } = pattern
    switch (field) {
      case 'rec':
        return Number(recorder.recording)
      case 'play':
        return Number(recorder.playing)
      case 'overdub':
        return Number(recorder.overdubbing)
      case 'time_factor':
        // The speed is one over `time_factor`, and dividing twice can change the last digit of what the script set.
        return Number((1 / recorder.speed).toPrecision(15))
      case 'step':
        if (pattern.isSlot) throw new UserError('slot: only a pattern of the script’s own has a step')
        return pattern.step
      case 'sync':
        return pattern.isSlot ? this.state.context.slot(Number(id)).settings.sync : 0
      case 'event':
      case 'time':
        return JSON.stringify(pattern.table[field])
      default:
        return field === 'count' ? pattern.count : pattern.version
    }
  }

  private set(id: unknown, field: string, value: unknown): void {
    // On norns, loading a saved pattern copies its step along with the rest. `start` begins at the first event anyway.
    if (field === 'step') return
    if (field === 'time_factor') return this.setFactor('pattern_time', field, id, value)
    const pattern = this.changing(id)
    if (field === 'count') return pattern.assign(field, value)
    if (field === 'event' || field === 'time') {
      if (field === 'event') pattern.size = 0
      this.grow('pattern_time', pattern, String(value).length)
      return pattern.assign(field, parseData('pattern_time', field, value))
    }
    if (field !== 'sync')
      throw new UserError(`pattern_time: ${field} cannot be assigned; call the pattern’s methods`)
    if (!pattern.isSlot) throw new UserError('pattern_time: only a slot has a sync')
    const settings = { sync: check('slot').between('sync', value, 0, 1024) }
    const { sync, clip } = this.state.context.slot(Number(id)).settings
    if (settings.sync !== sync)
      this.state.context.command({ type: 'slot.update', slot: Number(id), clip, settings })
  }
}

/** Refuses an empty one, since its pad would record there. */
function clipNamed(slot: SlotData, number: number, which: unknown): number {
  const clips = clipNumbers(slot)
  const isName = typeof which === 'string' && which !== ''
  const wanted = isName ? undefined : check('launch').whole('clip', which, 1, CLIP_COUNT)
  const found = clips.find((clip) => (isName ? clipAt(slot, clip).clipName === which : clip === wanted))
  if (found) return found
  const name = isName ? `“${excerpt(which)}”` : wanted
  throw new UserError(`launch: slot ${number} has no clip ${name}; it has ${clips.join(', ') || 'none'}`)
}
