<script lang="ts">
  import { laneRange } from '../../core/model/pattern/depth'
  import type { ControlLane } from '../../core/model/pattern/pattern'
  import { toFraction } from '../../core/util/range'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { gestureTags } from './gesture-text'

  const { lane }: { lane: ControlLane } = $props()
  const endsHigh = $derived(toFraction(laneRange(lane, session.declared), lane.values.at(-1) ?? 0) > 0.6)
  const tags = $derived(gestureTags(lane, selection.number))
</script>

{#if tags.length > 0}<p class="overlay small numeric truncate" class:low={endsHigh}>
    {tags.join(' · ')}
  </p>{/if}

<style>
  p {
    inset: 3px 4px auto auto;
    max-width: 60%;
    height: auto;
    padding: 0 6px;
    border-radius: 4px;
    background: color-mix(in srgb, var(--surface) 85%, transparent);
    color: var(--muted);
  }
  /* Out of the curve's way. */
  .low {
    inset-block: auto 3px;
    background: none;
  }
</style>
