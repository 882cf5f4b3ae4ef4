import type { EngineContext } from '../../model/contract/context'
import type { Mapping } from '../../model/set/mapping'
import type { ControlInput } from './control-input'
import { encoderEncoding } from './detect'
import type { Mapper } from './mapper'
import { isRelative } from './sources'

/** After this many values, the guess at an encoder's encoding is final, even if it never turned back. */
const VALUES_WATCHED = 1000

/** Corrects the mappings of newly detected encoders, whose encoding may only show when they turn back. */
export class EncoderWatch {
  private readonly values = new Map<Mapping, number[]>()

  constructor(
    private readonly context: EngineContext,
    private readonly mapper: Mapper,
    private readonly onCorrected?: (mapping: Mapping, corrected: Mapping) => void,
  ) {}

  add(mapping: Mapping, heard: readonly ControlInput[]): void {
    if (isRelative(mapping.source.encoding))
      this.values.set(
        mapping,
        heard.map(({ value }) => value),
      )
  }

  observe(input: ControlInput): void {
    if (this.values.size === 0) return
    for (const { mapping } of this.mapper.bindingsOf(input)) {
      const values = this.values.get(mapping)
      if (!values) continue
      values.push(input.value)
      // A few values were too little to go by if an ordinary knob has since left the range of every encoder.
      const encoding =
        encoderEncoding(values) ?? (mapping.automatic && hasSwept(values) ? 'absolute' : undefined)
      if (encoding === mapping.source.encoding && values.length < VALUES_WATCHED) continue
      this.values.delete(mapping)
      if (!encoding || encoding === mapping.source.encoding) continue
      const corrected = { ...mapping, source: { ...mapping.source, encoding } }
      this.onCorrected?.(mapping, corrected)
      const { mappings } = this.context.set
      this.context.updateSet({ mappings: mappings.map((other) => (other === mapping ? corrected : other)) })
    }
  }
}

/** Whether most of the values differ, as an encoder's do not. */
function hasSwept(values: readonly number[]): boolean {
  return new Set(values).size > values.length / 2
}
