<script lang="ts">
  import type { Snippet } from 'svelte'
  import { findLane } from '../../core/model/pattern/lanes'
  import { laneKey, type Lane } from '../../core/model/pattern/pattern'
  import { targetKey, type ControlTarget } from '../../core/model/pattern/target'
  import { knobsFor } from '../../core/model/set/knobs'
  import { whyUnheard } from '../../core/model/set/reach'
  import { isTaking } from '../slots/slot-text'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { fullControlName } from '../ui/control-text'
  import Icon from '../ui/Icon.svelte'
  import Popover from '../ui/Popover.svelte'

  /** The children are shown while the lane, which is in the selected slot, reaches something. */
  const { lane, children }: { lane: Lane; children: Snippet } = $props()

  const cause = $derived(whyUnheard(session.set, selection.slot, lane))
  const offers = $derived.by(() => {
    const { destination, pattern } = selection.slot
    if (lane.kind !== 'control' || !pattern) return []
    return knobsFor(destination, session.set.instruments).filter(
      (target) => !findLane(pattern, targetKey(target)),
    )
  })

  function retarget(target: ControlTarget): void {
    session.send({ type: 'lane.retarget', slot: selection.number, lane: laneKey(lane), target })
  }
</script>

{#if cause}
  <div class="reach">
    <Popover class="quiet small" title="Give this lane a target">
      {#snippet button()}<Icon name="warning" /><span class="truncate">Reaches nothing</span>{/snippet}
      <p>{cause} {offers.length > 0 ? 'Send it to:' : 'Choose another destination for the slot.'}</p>
      <div class="menu">
        {#each offers as target (targetKey(target))}
          <button disabled={isTaking(selection.status.phase)} onclick={() => retarget(target)}>
            {fullControlName(target, session.declared)}
          </button>
        {/each}
      </div>
    </Popover>
  </div>
{:else}
  {@render children()}
{/if}

<style>
  .reach > :global(button) {
    max-width: 100%;
    height: 17px;
    margin-left: -2px;
    padding: 0 2px;
    color: var(--warning);
  }
  p {
    max-width: 220px;
    margin-bottom: 12px;
  }
</style>
