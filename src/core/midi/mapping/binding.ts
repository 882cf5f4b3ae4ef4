import type { EngineContext, Origin } from '../../model/contract/context'
import type { Mapping } from '../../model/set/mapping'
import { LOW_BYTE_OFFSET } from '../../model/midi/message'
import { clamp } from '../../util/numbers'
import type { Button } from './button'
import { actionButton, scriptKeyButton } from './buttons'
import { BytePair } from './byte-pair'
import type { ControlInput } from './control-input'
import { KnobResponse } from './knob-response'
import { clipPad, scenePad } from './pads'
import { EncoderResponse, NO_RESPONSE, SwitchResponse, type Response } from './response'
import {
  encoderSteps,
  encodingOf,
  fullScale,
  isPaired,
  isRelative,
  latches,
  scaleHolding,
  type Encoding,
} from './sources'
import { isPressed, refusalOf } from './targets'
import { ValueResponse } from './value-response'
import type { TargetValues } from './values'
import { FIRST_PAGE, onPage, type Views } from './views'

/** A controller that repeats what it is sent does so within this time. */
export const ECHO_SECONDS = 0.08

/** Owns one mapping's running state. It decodes the control's messages, drops echoes of feedback, and drives a `Response`. */
export class Binding {
  readonly encoding: Encoding
  /** It grows if the control turns out to count further. */
  fullScale: number
  /** The input and channel that last sent to it. */
  origin: Origin = { hand: '' }
  touchedAt = -Infinity
  /** The value that the control last sent or was sent, so that feedback does not repeat it. */
  displayed: number | undefined
  /** Another mapping has its control for now, because a shift is held or is not. */
  isHidden = false
  private page = FIRST_PAGE
  private pageResponse: Response
  /** Where the control was when it was last heard, from 0 to 1. */
  private position: number | undefined
  private wasShown = false
  private readonly pair: BytePair | undefined
  private fedBack: { readonly value: number; readonly time: number }[] = []

  constructor(
    readonly mapping: Mapping,
    private readonly context: EngineContext,
    private readonly values: TargetValues,
    private readonly views: Views,
  ) {
    this.pageResponse = this.responseFor(mapping)
    this.encoding = encodingOf(mapping.source)
    this.fullScale = fullScale(mapping.source)
    if (!isPaired(this.encoding)) return
    this.pair = new BytePair(context.clock, this.encoding === 'lowByteFirst', (value, time) =>
      this.read(value, time),
    )
  }

  /** A pad that is held while the page turns stays with what it was pressed on. */
  get response(): Response {
    const { mapping } = this
    const page = mapping.paged ? this.views.pageOf(mapping.source.port) : FIRST_PAGE
    if (page === this.page || this.pageResponse.isDown) return this.pageResponse
    const target = onPage(mapping.target, page)
    this.page = page
    this.pageResponse = target ? this.responseFor({ ...mapping, target }) : NO_RESPONSE
    if (this.position !== undefined) this.pageResponse.showed?.(this.position)
    return this.pageResponse
  }

  receive({ port, midiChannel, kind, number, value, part, time }: ControlInput): void {
    // A mapped pad's pressure arrives here only so that it is not played or recorded.
    if (kind !== this.mapping.source.kind) return
    const isLow = part === 'low' || (kind === 'cc' && number === this.mapping.source.number + LOW_BYTE_OFFSET)
    this.origin = { hand: port, midiChannel }
    if (this.pair && part !== 'step') this.pair.receive(isLow, value, time)
    else if (part === 'step' && !this.isHidden) this.response.turn(value, this.origin, time)
    else if (part !== 'step' && !isLow) this.read(value, time)
  }

  noteFeedback(value: number, time: number): void {
    this.displayed = value
    this.fedBack = [...this.fedBack.filter((sent) => time - sent.time <= ECHO_SECONDS), { value, time }]
    this.response.showed?.(value / this.fullScale)
  }

  private read(value: number, time: number): void {
    const { response } = this
    // What looks like an echo may be a real release, and no button may stick.
    if (this.isEcho(value, time) && !(value === 0 && response.isDown)) return
    if (isRelative(this.encoding)) {
      const steps = encoderSteps(this.encoding, value)
      if (steps !== 0 && !this.isHidden) response.turn(steps, this.origin, time)
      return
    }
    // A float that strays past 1 is no sign of a longer scale.
    if (value > this.fullScale && this.fullScale > 1) this.fullScale = scaleHolding(value)
    this.touchedAt = time
    this.displayed = value
    const position = clamp(value / this.fullScale, 0, 1)
    // A button is let go in the layer in which it was pressed, and a fader keeps track for its takeover.
    const isRelease = value === 0 && this.wasShown && Boolean(this.position) && !latches(this.mapping.source)
    this.position = position
    if (!this.isHidden || isRelease) response.moveTo(position, this.origin, time)
    else {
      response.letGo?.()
      response.showed?.(position)
    }
    this.wasShown = !this.isHidden
  }

  private isEcho(value: number, time: number): boolean {
    const index = this.fedBack.findIndex((sent) => sent.value === value && time - sent.time <= ECHO_SECONDS)
    if (index >= 0) this.fedBack.splice(0, index + 1)
    return index >= 0
  }

  private responseFor(mapping: Mapping): Response {
    const { context, values, views } = this
    const { target, source } = mapping
    const pressing = (button: Button): Response => new SwitchResponse(mapping, button, context.clock)
    const refusal = refusalOf(source.kind, target)
    if (refusal) return pressing({ press: () => context.notify(refusal) })
    switch (target.kind) {
      case 'slot':
      case 'lane':
      case 'global':
        if (!isPressed(target)) break
        return pressing(actionButton(context, target))
      case 'knob':
      case 'strip':
        return new KnobResponse(mapping, target, context, values)
      case 'clip':
        return pressing(clipPad(context, target))
      case 'scene':
        return pressing(scenePad(context, target))
      case 'shift':
        return pressing(views.shiftButton(source.port, target.number))
      case 'page':
        return pressing(views.pageButton(source.port, target))
      case 'scriptKey':
        return pressing(scriptKeyButton(context, target.number))
      case 'scriptEncoder':
        return new EncoderResponse(context, target.number, mapping.invert)
    }
    return new ValueResponse(mapping, values, context.clock)
  }
}
