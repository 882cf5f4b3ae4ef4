import { declaredIn } from '../../model/set/declared'
import type { Timer } from '../../time/timer-queue'
import type { EngineContext } from '../../model/contract/context'
import {
  DEFAULT_MAPPING_OPTIONS,
  MAX_MAPPINGS,
  TOO_MANY_MAPPINGS,
  type Mapping,
  type MappingTarget,
} from '../../model/set/mapping'
import { CC, isBankSelect, isSelector } from '../../model/midi/message'
import { withoutUndefined } from '../../util/objects'
import type { Binding } from './binding'
import type { ControlInput } from './control-input'
import { detectKnob, detectSwitch, encoderEncoding, isSameControl } from './detect'
import { EncoderWatch } from './encoder-watch'
import { describeSource, describeTarget } from './labels'
import type { Mapper } from './mapper'
import { isTransport } from './sources'
import { chosen, isPressed, mappingTargetKey, refusalOf } from './targets'

const ENOUGH_MESSAGES = 16
/** A knob is judged once it has rested this long. */
const REST_SECONDS = 0.3
/** One message says little: an encoder's next click, or a switch's release, may take this long. */
const PATIENT_SECONDS = 1.2

/** Owns the queue of targets to learn. It listens to the next control that moves, detects its kind, and stores a mapping. */
export class Learner {
  targets: readonly MappingTarget[] = []
  private heard: ControlInput[] = []
  /** The one that was held when the control was first heard. */
  private shift: number | undefined
  private timer: Timer | undefined
  /** The mappings made since `learn`. Their controls are skipped, or a knob still turning would get the next target too. */
  private readonly learned = new Set<Mapping>()
  private readonly encoders: EncoderWatch

  constructor(
    private readonly context: EngineContext,
    private readonly mapper: Mapper,
  ) {
    this.encoders = new EncoderWatch(context, mapper, (mapping, corrected) => {
      if (this.learned.delete(mapping)) this.learned.add(corrected)
    })
  }

  learn(targets: readonly MappingTarget[]): void {
    this.timer?.cancel()
    this.targets = targets
    this.heard = []
    this.learned.clear()
  }

  /** Returns whether the message was used up by learning. */
  consume(input: ControlInput): boolean {
    this.encoders.observe(input)
    const target = this.targets[0]
    // A shift button goes on working, so that its layer can be learned.
    const isSpared = ({ mapping }: Binding): boolean =>
      this.learned.has(mapping) || mapping.target.kind === 'shift'
    if (!target || this.mapper.bindingsOf(input).some(isSpared)) return false
    const first = this.heard[0]
    if (first && isSameControl(first, input)) return this.hear(target, input)
    if (!this.canBegin(target, input)) return false
    const refusal = refusalOf(input.kind, target)
    if (refusal) {
      this.context.notify(refusal)
      return true
    }
    if (first && !givesWay(first, input)) {
      this.conclude()
      return this.consume(input)
    }
    this.heard = []
    this.shift = target.kind === 'shift' ? undefined : this.mapper.views.shiftOf(input.port)
    return this.hear(target, input)
  }

  private canBegin(target: MappingTarget, { kind, number, value }: ControlInput): boolean {
    // While several knobs are being learned, a note is more likely a slip or a knob's touch sensor than a choice.
    if (kind === 'note')
      return value > 0 && (isPressed(target) || this.targets.length + this.learned.size === 1)
    if (kind === 'osc') return value > 0
    if (isTransport(kind)) return isPressed(target)
    if (kind === 'cc') return !isSelector(number) && (number < CC.allSoundOff || value > 0)
    return !isPressed(target) || (kind !== 'pressure' && kind !== 'polyPressure')
  }

  private hear(target: MappingTarget, input: ControlInput): true {
    const { heard } = this
    const { clock } = this.context
    this.timer?.cancel()
    heard.push(input)
    const seconds = isPressed(target) ? switchPatience(heard) : knobPatience(heard)
    if (seconds === 0) this.conclude()
    else if (seconds < Infinity) this.timer = clock.at(clock.now + seconds, () => this.conclude())
    return true
  }

  private conclude(): void {
    const { context, heard, shift } = this
    const target = this.targets[0]!
    this.timer?.cancel()
    this.heard = []
    this.targets = this.targets.slice(1)
    const detected = isPressed(target) ? detectSwitch(heard) : { source: detectKnob(heard) }
    const { mappings } = context.set
    const { kind, number } = detected.source
    const control = kind === 'osc' ? { ...heard[0]!, number } : heard[0]!
    // The same target on another controller stays, so that a keyboard and a pedal board can both work it.
    const earlier = mappings.find(
      (other) =>
        mappingTargetKey(other.target) === mappingTargetKey(target) &&
        (other.source.kind === 'osc') === (kind === 'osc') &&
        (other.source.port ?? control.port) === control.port,
    )
    const displaced = this.mapper.mappingsOf(control).filter((other) => other.shift === shift)
    // The light belongs to the button.
    const lit = isPressed(target) ? displaced.find(({ light }) => light) : undefined
    const mapping = withoutUndefined({
      ...DEFAULT_MAPPING_OPTIONS,
      ...(earlier && chosen(earlier)),
      ...(lit && { feedbackPort: lit.feedbackPort, light: lit.light }),
      ...detected,
      target,
      shift,
      paged: undefined,
    }) as Mapping
    const kept = mappings.filter((other) => other === earlier || !displaced.includes(other))
    const updated = earlier ? kept.with(kept.indexOf(earlier), mapping) : [...kept, mapping]
    if (updated.length > MAX_MAPPINGS) {
      return context.notify({ level: 'error', text: TOO_MANY_MAPPINGS })
    }
    context.updateSet({ mappings: updated })
    this.learned.add(mapping)
    this.encoders.add(mapping, heard)
    if (this.learned.size === 1 && this.targets.length === 0) {
      context.notify({
        level: 'info',
        text: `${shift ? `Shift ${shift} + ` : ''}${describeSource(mapping.source)} now works ${describeTarget(target, declaredIn(context.set))}.`,
      })
    }
  }
}

/** Whether `first` only led up to the control that is meant, as a key does to its pressure, a bank to its program and a touch to its fader. */
function givesWay(first: ControlInput, next: ControlInput): boolean {
  return (
    first.kind === 'note' ||
    (first.kind === 'osc' && first.value === 1) ||
    (first.kind === 'cc' && isBankSelect(first.number) && next.kind === 'program')
  )
}

/** How long to wait for more before judging. */
function switchPatience(heard: readonly ControlInput[]): number {
  const { kind, number } = heard[0]!
  if (kind !== 'cc') return 0
  return detectSwitch(heard).source.encoding === 'latching' || isBankSelect(number) ? PATIENT_SECONDS : 0
}

function knobPatience(heard: readonly ControlInput[]): number {
  const last = heard.at(-1)!
  if (last.kind === 'note') return last.value === 0 ? 0 : Infinity
  if (last.kind === 'osc') {
    const count = heard.filter(({ number }) => number === last.number).length
    return count >= ENOUGH_MESSAGES ? 0 : count === 1 && last.value === 1 ? PATIENT_SECONDS : REST_SECONDS
  }
  if (heard.length >= ENOUGH_MESSAGES) return 0
  return heard.length === 1 && last.kind === 'cc' && encoderEncoding([last.value])
    ? PATIENT_SECONDS
    : REST_SECONDS
}
