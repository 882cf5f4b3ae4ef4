import { STATUS, type MidiBytes } from '../../model/midi/message'
import { colourOf, PLAIN_LIGHT, type Colour, type LightState } from '../../model/set/light'
import type { Mapping } from '../../model/set/mapping'
import type { Binding } from './binding'
import type { SendToDevice } from './devices'

/** Whether a mapping's feedback goes to a lamp, rather than to a ring or a motor. */
export function hasLight({ mapping: { source, light }, response }: Binding): boolean {
  return (source.kind === 'note' || source.kind === 'cc') && Boolean(light ?? response.state)
}

interface Lit {
  readonly binding: Binding
  readonly colour: Colour
}

/** Owns what each button's light was last sent. Mappings in different layers share one light. */
export class Lights {
  private readonly lit = new Map<string, Lit>()
  private readonly addresses = new WeakMap<Mapping, string>()

  constructor(private readonly send: SendToDevice) {}

  /** Returns whether anything had to be sent. */
  show(binding: Binding, state: LightState, time: number): boolean {
    const { mapping } = binding
    const { light = PLAIN_LIGHT } = mapping
    const colour = colourOf(light, state)
    const address = this.addressOf(mapping)
    const sent = this.lit.get(address)?.colour ?? colour
    const wasSent = sent.value === colour.value && sent.midiChannel === colour.midiChannel
    // Some buttons light themselves as they are pressed and let go, and others do not. Each is put right once it is up.
    const isShown = binding.displayed === colour.value && (wasSent || binding.response.isDown)
    this.lit.set(address, { binding, colour })
    if (isShown) return false
    binding.noteFeedback(colour.value, time)
    // A light flashes against the steady colour that it had, which may be the same one.
    if (colour.midiChannel !== undefined) this.paint(mapping, { value: 0 })
    this.paint(mapping, colour)
    return true
  }

  /** Gives each light to the first of these that has it, and puts out the rest. Returns them less those that lost. */
  shareAmong(bindings: readonly Binding[]): Binding[] {
    const taken = new Set<string>()
    const take = (address: string): boolean => !taken.has(address) && Boolean(taken.add(address))
    const kept = bindings.filter((binding) => !hasLight(binding) || take(this.addressOf(binding.mapping)))
    this.darken((mapping) => !taken.has(this.addressOf(mapping)))
    return kept
  }

  darken(isChosen: (mapping: Mapping) => boolean): void {
    for (const [address, { binding, colour }] of this.lit) {
      if (!isChosen(binding.mapping)) continue
      this.lit.delete(address)
      binding.displayed = undefined
      if (colour.value !== 0) this.paint(binding.mapping, { value: 0 })
    }
  }

  /** Has every light sent again. */
  doubt(): void {
    for (const { binding } of this.lit.values()) binding.displayed = undefined
  }

  private paint(mapping: Mapping, colour: Colour): void {
    this.send(mapping.feedbackPort!, messageFor(mapping, colour))
  }

  private addressOf(mapping: Mapping): string {
    let address = this.addresses.get(mapping)
    if (address === undefined)
      this.addresses.set(mapping, (address = `${messageFor(mapping, { value: 0 })} ${mapping.feedbackPort}`))
    return address
  }
}

function messageFor({ source, light }: Mapping, colour: Colour): MidiBytes {
  const midiChannel = colour.midiChannel ?? light?.midiChannel ?? source.midiChannel ?? 1
  const status = source.kind === 'note' ? STATUS.noteOn : STATUS.cc
  return [status | (midiChannel - 1), light?.number ?? source.number & 0x7f, colour.value]
}
