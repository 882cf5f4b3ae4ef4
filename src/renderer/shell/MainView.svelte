<script lang="ts">
  import ClipGrid from '../grid/ClipGrid.svelte'
  import { slotRows } from '../slots/slot-rows.svelte'
  import SlotBar from '../slots/SlotBar.svelte'
  import SlotList from '../slots/SlotList.svelte'
  import { workspace } from '../state/workspace.svelte'
  import Timeline from '../timeline/Timeline.svelte'
  import ViewSwitch from './ViewSwitch.svelte'

  const isShown = $derived(!workspace.panelFillsWindow && !workspace.stage)
  const showsGrid = $derived(isShown && workspace.view === 'grid')
</script>

<div class="view" class:grid={showsGrid}>
  <div class="switch"><ViewSwitch /></div>
  <div class="slots" style:--rows={slotRows.numbers.length} style:--spare={slotRows.spare ? '38px' : '4px'}>
    <div class="rows">
      <SlotList />
      {#if showsGrid}<ClipGrid />{/if}
    </div>
  </div>
  {#if isShown}
    <div class="lanes">
      <SlotBar brief={showsGrid} />
      {#if !showsGrid}<Timeline />{/if}
    </div>
  {/if}
</div>

<style>
  .view {
    display: grid;
    grid-area: view;
    grid-template: 41px minmax(0, 1fr) / var(--sidebar-width) minmax(0, 1fr);
  }
  .switch {
    padding: 10px 8px 0;
  }
  .switch,
  .view:not(.grid) .slots,
  .grid .rows > :global(ul) {
    border-right: 1px solid var(--line);
    background: var(--panel);
  }
  .slots {
    grid-area: 2 / 1;
    overflow: auto;
    isolation: isolate;
    container-type: size;
    scroll-padding: 3px 0;
  }
  .rows {
    --slot-height: clamp(33px, round(down, (100cqh - var(--spare)) / var(--rows), 1px), 80px);
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    min-height: 100%;
  }
  .lanes {
    display: flex;
    flex-direction: column;
    grid-area: 1 / 2 / 3;
    min-height: 0;
  }
  /* The list and the grid scroll as one, so their rows stay level. */
  .grid .slots {
    grid-column: 1 / 3;
  }
  .grid .rows {
    grid-template-columns: var(--sidebar-width) minmax(min-content, 1fr);
    min-width: min-content;
  }
  .grid .lanes {
    grid-row: 1;
  }
</style>
