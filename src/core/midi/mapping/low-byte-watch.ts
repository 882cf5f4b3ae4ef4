import type { EngineContext } from '../../model/contract/context'
import { LOW_BYTE_OFFSET } from '../../model/midi/message'
import type { Mapping, MappingSource } from '../../model/set/mapping'
import type { ControlInput } from './control-input'
import { detectCarry, isSameControl } from './detect'
import type { Mapper } from './mapper'

/**
 * A 14-bit knob may send its high byte only when that changes. Turned slowly, it is then taken for an ordinary knob on
 * the low byte's CC. This corrects its mapping at the first carry.
 */
export class LowByteWatch {
  /** The last three messages on either CC. */
  private readonly heard = new Map<Mapping, readonly ControlInput[]>()

  constructor(
    private readonly context: EngineContext,
    private readonly mapper: Mapper,
    private readonly onCorrected: (source: MappingSource) => void,
  ) {}

  add(mapping: Mapping, heard: readonly ControlInput[]): void {
    const { kind, number, encoding } = mapping.source
    if (kind === 'cc' && encoding === 'absolute' && number > LOW_BYTE_OFFSET && number < 2 * LOW_BYTE_OFFSET)
      this.heard.set(mapping, heard.slice(-1))
  }

  observe(input: ControlInput): void {
    if (this.heard.size === 0) return
    const { context, mapper } = this
    for (const [mapping, before] of [...this.heard].filter(([, [first]]) => isSameControl(first!, input))) {
      this.heard.delete(mapping)
      const { mappings } = context.set
      const isOtherKnob = input.number !== mapping.source.number && mapper.bindingsOf(input).length > 0
      if (isOtherKnob || !mappings.includes(mapping)) continue
      const heard = [...before.slice(-2), input]
      const source = detectCarry(heard)
      if (!source) {
        this.heard.set(mapping, heard)
        continue
      }
      context.updateSet({ mappings: mappings.map((each) => (each === mapping ? { ...each, source } : each)) })
      this.onCorrected(source)
      mapper.consume(heard[1]!)
    }
  }
}
