import type { EngineContext, Origin } from '../../model/contract/context'
import type { Mapping } from '../../model/set/mapping'
import { LOW_BYTE_OFFSET } from '../../model/midi/message'
import { actionButton, sceneButton, scriptKeyButton } from './buttons'
import { BytePair } from './byte-pair'
import type { ControlInput } from './control-input'
import { KnobResponse } from './knob-response'
import { EncoderResponse, SwitchResponse, type Response } from './response'
import {
  encoderSteps,
  encodingOf,
  fullScale,
  isPaired,
  isRelative,
  scaleHolding,
  type Encoding,
} from './sources'
import { isPressed } from './targets'
import { ValueResponse } from './value-response'
import type { TargetValues } from './values'

/** A controller that repeats what it is sent does so within this time. */
const ECHO_SECONDS = 0.08

/** Owns one mapping's running state. It decodes the control's messages, drops echoes of feedback, and drives a `Response`. */
export class Binding {
  readonly response: Response
  readonly encoding: Encoding
  /** It grows if the control turns out to count further. */
  fullScale: number
  /** The input and channel that last sent to it. */
  origin: Origin = { hand: '' }
  touchedAt = -Infinity
  /** The value that the control last sent or was sent, so that feedback does not repeat it. */
  displayed: number | undefined
  private readonly pair: BytePair | undefined
  private fedBack: { readonly value: number; readonly time: number }[] = []

  constructor(
    readonly mapping: Mapping,
    context: EngineContext,
    values: TargetValues,
  ) {
    this.response = responseFor(mapping, context, values)
    this.encoding = encodingOf(mapping.source)
    this.fullScale = fullScale(mapping.source)
    if (!isPaired(this.encoding)) return
    this.pair = new BytePair(context.clock, this.encoding === 'lowByteFirst', (value, time) =>
      this.read(value, time),
    )
  }

  receive({ port, midiChannel, kind, number, value, part, time }: ControlInput): void {
    // A mapped pad's pressure arrives here only so that it is not played or recorded.
    if (kind !== this.mapping.source.kind) return
    const isLow = part === 'low' || (kind === 'cc' && number === this.mapping.source.number + LOW_BYTE_OFFSET)
    this.origin = { hand: port, midiChannel }
    if (part === 'step') this.response.turn(value, this.origin, time)
    else if (this.pair) this.pair.receive(isLow, value, time)
    else if (!isLow) this.read(value, time)
  }

  noteFeedback(value: number, time: number): void {
    this.displayed = value
    this.fedBack = [...this.fedBack.filter((sent) => time - sent.time <= ECHO_SECONDS), { value, time }]
    this.response.showed?.(value / this.fullScale)
  }

  private read(value: number, time: number): void {
    if (this.isEcho(value, time)) return
    if (isRelative(this.encoding)) {
      const steps = encoderSteps(this.encoding, value)
      if (steps !== 0) this.response.turn(steps, this.origin, time)
      return
    }
    if (value > this.fullScale) this.fullScale = scaleHolding(value)
    this.touchedAt = time
    this.displayed = value
    this.response.moveTo(value / this.fullScale, this.origin, time)
  }

  private isEcho(value: number, time: number): boolean {
    const index = this.fedBack.findIndex((sent) => sent.value === value && time - sent.time <= ECHO_SECONDS)
    if (index >= 0) this.fedBack.splice(0, index + 1)
    return index >= 0
  }
}

function responseFor(mapping: Mapping, context: EngineContext, values: TargetValues): Response {
  const { target } = mapping
  switch (target.kind) {
    case 'slot':
    case 'lane':
    case 'global':
      if (!isPressed(target)) break
      return new SwitchResponse(mapping, actionButton(context, target), context.clock)
    case 'knob':
    case 'strip':
      return new KnobResponse(mapping, target, context, values)
    case 'scene':
      return new SwitchResponse(mapping, sceneButton(context, target.scene), context.clock)
    case 'scriptKey':
      return new SwitchResponse(mapping, scriptKeyButton(context, target.number), context.clock)
    case 'scriptEncoder':
      return new EncoderResponse(context, target.number, mapping.invert)
  }
  return new ValueResponse(mapping, values, context.clock)
}
