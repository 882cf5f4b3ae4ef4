<script lang="ts">
  import { shapeValue } from '../../core/model/pattern/depth'
  import type { Lane, Pattern } from '../../core/model/pattern/pattern'
  import { counted } from '../../core/util/text'
  import { controlView, slotDestination } from '../hardware/control-view'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import Icon from '../ui/Icon.svelte'
  import { folding } from './folding.svelte'
  import { heardLane } from './heard'
  import { laneName } from './lane-text'

  const { lanes, pattern }: { lanes: readonly Lane[]; pattern: Pattern } = $props()

  /** More would not fit on the line. */
  const MOST_NAMED = 16

  function describe(lane: Lane): string {
    const name = laneName(lane, slotDestination())
    const heard = heardLane(selection.slot, pattern, lane)
    if (heard.kind !== 'control' || lane.settings.muted) return lane.settings.muted ? `${name} muted` : name
    const value = shapeValue(heard, heard.values[0]!, session.declared)
    return `${name}: ${controlView(heard.target, slotDestination()).format(value)}`
  }
</script>

<button
  class="quiet small"
  aria-expanded={folding.isOpen}
  title={folding.isOpen ? 'Fold away the lanes that never move' : 'Show the lanes that never move'}
  onclick={() => (folding.isOpen = !folding.isOpen)}
>
  <Icon name="down" />
  <strong>{counted(lanes.length, 'still lane')}</strong>
  <span class="truncate numeric">{lanes.slice(0, MOST_NAMED).map(describe).join(' · ')}</span>
</button>

<style>
  button {
    justify-content: start;
    margin: 3px var(--gutter) 3px 0;
  }
  button.quiet:not(:hover) {
    background: var(--surface);
  }
  [aria-expanded='false'] :global(svg) {
    rotate: -90deg;
  }
  strong {
    margin-right: 6px;
    color: var(--text);
    font-weight: 600;
  }
</style>
