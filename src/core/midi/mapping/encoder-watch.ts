import type { EngineContext } from '../../model/contract/context'
import type { Mapping } from '../../model/set/mapping'
import type { ControlInput } from './control-input'
import { encoderEncoding, turnsEndlessly } from './detect'
import type { Mapper } from './mapper'
import { isRelative, type Encoding } from './sources'

/** After this many values, the guess at an encoder's encoding is final, even if it never turned back. */
const VALUES_WATCHED = 1000
/** An encoder that speeds up from its first click looks like an ordinary knob, until it has sent this many. */
const VALUES_DOUBTED = 6

/** Corrects the mappings of newly detected encoders, whose encoding may only show when they turn back. */
export class EncoderWatch {
  private readonly values = new Map<Mapping, number[]>()

  constructor(
    private readonly context: EngineContext,
    private readonly mapper: Mapper,
    private readonly onCorrected?: (mapping: Mapping, corrected: Mapping) => void,
  ) {}

  add(mapping: Mapping, heard: readonly ControlInput[]): void {
    const { kind, encoding } = mapping.source
    if (isRelative(encoding) || (mapping.automatic && kind === 'cc' && encoding === 'absolute'))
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
      const fitting = encoderEncoding(values)
      const encoding = encodingNow(mapping, values, fitting)
      if (fitting && encoding === mapping.source.encoding && values.length < VALUES_WATCHED) continue
      this.values.delete(mapping)
      if (!encoding || encoding === mapping.source.encoding) continue
      const corrected = { ...mapping, source: { ...mapping.source, encoding } }
      if (mapping.source.encoding === 'absolute') this.values.set(corrected, values)
      this.onCorrected?.(mapping, corrected)
      const { mappings } = this.context.set
      this.context.updateSet({ mappings: mappings.map((other) => (other === mapping ? corrected : other)) })
    }
  }
}

/** `fitting` is the encoder that could have sent all the values. */
function encodingNow(
  { source, automatic }: Mapping,
  values: readonly number[],
  fitting: Encoding | undefined,
): Encoding | undefined {
  if (source.encoding === 'absolute')
    return values.length >= VALUES_DOUBTED && turnsEndlessly(values) ? fitting : 'absolute'
  // A few values were too little to go by if an ordinary knob has since left the range of every encoder.
  return fitting ?? (automatic && hasSwept(values) ? 'absolute' : undefined)
}

/** Whether most of the values differ, as an encoder's do not. */
function hasSwept(values: readonly number[]): boolean {
  return new Set(values).size > values.length / 2
}
