import { instrumentAt } from '../../model/destination'
import { findPerformance } from '../../model/events/performance'
import { sampledIn } from '../../model/set/sounds-in-use'
import { isSampled, type SampledSettings } from '../../model/sound/sound-finder'
import type { ExportJob } from './plan'
import { isolate } from './source'

/** Those whose sounds an export needs. A slot or a scene can be exported though another's sound is missing. */
export function instrumentsHeard({ set, options: { source }, input }: ExportJob): SampledSettings[] {
  if (source.kind === 'performance') return sampledIn(findPerformance(set.performances, source.id))
  const all = set.instruments.filter(isSampled)
  if (source.kind === 'set' || source.kind === 'song' || input?.length) return all
  const ids = isolate(set, source)
    .slots.filter(({ playing }) => playing)
    .flatMap(({ destination, pattern }) => [
      instrumentAt(destination),
      ...(pattern?.lanes ?? []).map((lane) => lane.kind === 'notes' && lane.instrument),
    ])
  return all.filter(({ id }) => ids.includes(id))
}
