<script lang="ts">
  import { untrack } from 'svelte'
  import { playsDrums } from '../../core/model/transpose'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { workspace } from '../state/workspace.svelte'
  import AllSlots from './AllSlots.svelte'
  import { folding } from './folding.svelte'
  import ScriptRoll from './ScriptRoll.svelte'
  import { laneSelection } from './select/lane-selection.svelte'
  import SelectionKeys from './select/SelectionKeys.svelte'
  import SlotLanes from './SlotLanes.svelte'
  import Toolbar from './Toolbar.svelte'
  import { viewport } from './viewport.svelte'

  const scriptRuns = $derived(session.live.script.running)
  const cell = $derived(`${selection.number} ${selection.clip}`)
  const subject = $derived(`${cell} ${viewport.unit} ${viewport.taking} ${!selection.slot.pattern}`)

  /** Room between the headers and the lanes for the names of pitches or of drums. */
  const namesWidth = $derived.by(() => {
    const notes = workspace.view === 'slot' ? laneSelection.lanes.filter((lane) => lane.kind === 'notes') : []
    if (notes.length === 0) return 0
    return notes.some((lane) => playsDrums(selection.slot.destination, lane, session.set.instruments))
      ? 70
      : 26
  })
  const isEmpty = $derived(!selection.slot.pattern)
  const owner = $derived(`${cell} ${viewport.taking} ${workspace.view}`)

  function startAfresh(): void {
    viewport.fit()
    folding.reset()
    if (workspace.view === 'script') workspace.view = 'slot'
  }

  $effect(() => void (subject && untrack(startAfresh)))
  $effect(() => session.replaced.listen(startAfresh))
  $effect(() => void (owner && untrack(() => laneSelection.clear())))
  $effect(() => void (isEmpty && untrack(() => laneSelection.clear())))
  $effect(() => session.replaced.listen(() => laneSelection.clear()))
  // Someone at work on a running script wants to see what it plays.
  $effect(() => {
    if (scriptRuns && workspace.tab === 'Script') workspace.view = 'script'
  })
</script>

<section aria-label="Timeline">
  <div class="view" class:all={workspace.view === 'all'} style:--names-width="{namesWidth}px">
    {#if workspace.view === 'slot'}
      {#key cell}<SlotLanes />{/key}
      <SelectionKeys />
    {:else if workspace.view === 'all'}
      <AllSlots />
    {:else}
      <ScriptRoll />
    {/if}
  </div>
  {#if workspace.view === 'slot'}<Toolbar />{/if}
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
    --gutter: 16px;
    padding-left: 16px;
  }
  .view {
    padding-bottom: 3px;
    --header-width: calc(140px + var(--names-width));
    contain: strict;
  }
  .all {
    --header-width: clamp(140px, 15vw, 260px);
  }
  .view :global(.empty-state h3) {
    color: var(--text);
    font-size: 16px;
  }
</style>
