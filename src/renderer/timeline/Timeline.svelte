<script lang="ts">
  import { untrack } from 'svelte'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { workspace } from '../state/workspace.svelte'
  import AllSlots from './AllSlots.svelte'
  import { toolbox } from './edit/tools.svelte'
  import ScriptRoll from './ScriptRoll.svelte'
  import SlotLanes from './SlotLanes.svelte'
  import Toolbar from './Toolbar.svelte'
  import { viewport } from './viewport.svelte'

  const scriptRuns = $derived(session.live.script.running)
  const subject = $derived(
    `${selection.number} ${viewport.unit} ${viewport.taking} ${!selection.slot.pattern}`,
  )

  function startAfresh(): void {
    viewport.fit()
    toolbox.enlarged = null
    if (workspace.view === 'script') workspace.view = 'slot'
  }

  $effect(() => void (subject && untrack(startAfresh)))
  $effect(() => session.replaced.listen(startAfresh))
  // Someone at work on a running script wants to see what it plays.
  $effect(() => {
    if (scriptRuns && workspace.tab === 'Script') workspace.view = 'script'
  })
</script>

<section aria-label="Timeline">
  <div class="view">
    {#if workspace.view === 'slot'}
      {#key selection.number}<SlotLanes />{/key}
    {:else if workspace.view === 'all'}
      <AllSlots />
    {:else}
      <ScriptRoll />
    {/if}
  </div>
  <Toolbar />
</section>

<style>
  section,
  .view {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
  section {
    --header-width: 140px;
    --gutter: 16px;
    padding-left: 16px;
  }
  .view {
    contain: strict;
  }
  .view :global(.empty-state h3) {
    color: var(--text);
    font-size: 16px;
  }
</style>
