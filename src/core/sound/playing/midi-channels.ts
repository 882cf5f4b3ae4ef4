import { CC, RPN, STATUS } from '../../model/midi/message'
import { clamp } from '../../util/numbers'

// The places in a channel's `expression`.
/** In semitones. */
export const BEND = 0
/** From 0 to 1, like `PRESSURE` and `GAIN`. */
export const VIBRATO = 1
export const PRESSURE = 2
export const GAIN = 3
/** From −1 to 1, like `BRIGHTNESS` and `RESONANCE`. */
export const PAN = 4
export const BRIGHTNESS = 5
export const RESONANCE = 6
export const EXPRESSION_SIZE = 7

export const UNCHOSEN = -1

/** What the controls of one MIDI channel ask of its notes. */
export class MidiChannel {
  /** Its own controls, together with its manager's. */
  readonly expression = new Float64Array(EXPRESSION_SIZE)
  readonly controllers = new Uint8Array(128)
  /** From −1 to 1. */
  bend = 0
  bendRange = 2
  pressure = 0
  /** Counts up when the controls of the channel, or of one of its notes, change. */
  changes = 0
  /** In an MPE zone, the channel whose controls act on every member. */
  manager: MidiChannel | null = null
  /** What the last program change chose, or `UNCHOSEN`. */
  bank = UNCHOSEN
  program = UNCHOSEN
  /** For the next program change. */
  nextBank = UNCHOSEN

  constructor() {
    this.reset()
  }

  get sustaining(): boolean {
    return this.controllers[CC.sustain]! >= 64 || this.manager?.sustaining === true
  }

  get catching(): boolean {
    return this.controller(CC.sostenuto) >= 64
  }

  /** Its own value, together with its manager's. */
  controller(number: number): number {
    const own = this.controllers[number]!
    if (!this.manager) return own
    const shared = this.manager.controllers[number]!
    if (number === CC.volume || number === CC.expression) return ((own * shared) / 127) | 0
    const isCentred = number === CC.pan || number === CC.resonance || number === CC.brightness
    return isCentred ? clamp(own + shared - 64, 0, 127) : Math.max(own, shared)
  }

  /** The registered parameter that data entry goes to. */
  get selected(): number {
    return this.controllers[CC.rpnHigh]! * 128 + this.controllers[CC.rpnLow]!
  }

  governs(other: MidiChannel): boolean {
    return other === this || other.manager === this
  }

  reset(): void {
    const { controllers } = this
    controllers.fill(0)
    controllers[CC.volume] = 127
    controllers[CC.pan] = controllers[CC.resonance] = controllers[CC.brightness] = 64
    this.bendRange = 2
    this.manager = null
    this.forgetProgram()
    this.resetControllers()
    this.refresh()
  }

  /** As CC 121 does: volume, pan and the sound controllers stay. */
  resetControllers(): void {
    this.controllers[CC.modulation] = 0
    this.controllers[CC.expression] = 127
    this.deselect()
    this.letGo()
  }

  forgetProgram(): void {
    this.bank = this.program = this.nextBank = UNCHOSEN
  }

  deselect(): void {
    this.controllers[CC.rpnHigh] = this.controllers[CC.rpnLow] = 127
  }

  letGo(): void {
    this.bend = this.pressure = 0
    this.controllers.fill(0, CC.sustain, CC.soft + 1)
  }

  /** Its manager must be up to date first. */
  refresh(): void {
    const { controllers, expression } = this
    this.changes++
    const loudness = (controllers[CC.volume]! * controllers[CC.expression]!) / (127 * 127)
    expression[BEND] = this.bend * this.bendRange
    expression[VIBRATO] = controllers[CC.modulation]! / 127
    expression[PRESSURE] = this.pressure
    expression[GAIN] = loudness * loudness
    expression[PAN] = centred(controllers[CC.pan]!, 64)
    expression[BRIGHTNESS] = centred(controllers[CC.brightness]!, 64)
    expression[RESONANCE] = centred(controllers[CC.resonance]!, 64)
    const shared = this.manager?.expression
    if (!shared) return
    for (let index = 0; index < EXPRESSION_SIZE; index++) {
      if (index === BEND) expression[index]! += shared[index]!
      else if (index === GAIN) expression[index]! *= shared[index]!
      else expression[index] = clamp(expression[index]! + shared[index]!, -1, 1)
    }
  }
}

/** Reaches both −1 and 1, although there is one step fewer above the centre. */
function centred(value: number, centre: number): number {
  return (value - centre) / (value > centre ? centre - 1 : centre)
}

/** The sixteen channels of one instrument, with their MPE zones. */
export class MidiChannels {
  private readonly channels = Array.from({ length: 16 }, () => new MidiChannel())

  of(status: number): MidiChannel {
    return this.channels[status & 0x0f]!
  }

  /** Takes a control change, program change, channel pressure or bend. */
  control(status: number, first: number, second: number): void {
    const channel = this.of(status)
    const kind = status & 0xf0
    if (kind === STATUS.bend) channel.bend = centred(second * 128 + first, 8192)
    else if (kind === STATUS.pressure) channel.pressure = first / 127
    else if (kind === STATUS.cc) this.controlChange(channel, first, second)
    else {
      channel.bank = channel.nextBank
      channel.program = first
    }
    this.refresh()
  }

  letGo(): void {
    for (const channel of this.channels) channel.letGo()
    this.refresh()
  }

  reset(): void {
    for (const channel of this.channels) channel.reset()
  }

  forgetPrograms(): void {
    for (const channel of this.channels) channel.forgetProgram()
  }

  private controlChange(channel: MidiChannel, number: number, value: number): void {
    channel.controllers[number] = value
    if (number === CC.resetControllers) channel.resetControllers()
    else if (number === CC.bank) channel.nextBank = value
    else if (number === CC.nrpnLow || number === CC.nrpnHigh) channel.deselect()
    else if (channel.selected === RPN.mpeConfiguration && number === CC.data)
      this.configureZone(channel, value)
    else if (channel.selected === RPN.bendRange && number === CC.data) this.setBendRange(channel, value)
    else if (channel.selected === RPN.bendRange && number === CC.dataFine)
      this.setBendRange(channel, Math.floor(channel.bendRange) + Math.min(value, 99) / 100)
  }

  /** The members of a zone share one range. */
  private setBendRange(channel: MidiChannel, semitones: number): void {
    for (const other of this.channels)
      if (other === channel || (channel.manager && other.manager === channel.manager))
        other.bendRange = semitones
  }

  /** The lower zone grows up from channel 1, the upper one down from 16. A new zone takes channels from the other. */
  private configureZone(manager: MidiChannel, members: number): void {
    const home = this.channels.indexOf(manager)
    if (home !== 0 && home !== 15) return
    for (let index = 0; index < 16; index++) {
      const channel = this.channels[index]!
      const isMember = index !== home && Math.abs(index - home) <= members
      if (!isMember && channel !== manager && channel.manager !== manager) continue
      channel.manager = isMember ? manager : null
      channel.bendRange = isMember ? 48 : 2
    }
  }

  private refresh(): void {
    this.channels[15]!.refresh()
    for (let index = 0; index < 16; index++) this.channels[index]!.refresh()
  }
}
