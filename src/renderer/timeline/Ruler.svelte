<script lang="ts">
  import { selection } from '../state/selection.svelte'
  import { linesIn } from './grid'
  import LoopWindow from './LoopWindow.svelte'
  import { fractionAcross } from './spans'
  import { viewport } from './viewport.svelte'

  const { view, grid } = $derived(viewport)

  function label(time: number): string {
    const text = viewport.describe(time)
    // A bar's first beat is labelled "2", not "2.1".
    return viewport.unit === 'beats' ? text.replace(/\.1$/, '') : text
  }
</script>

<div class="room">
  <div
    class="ruler"
    bind:clientWidth={viewport.width}
    onwheel={(event) => viewport.followWheel(event, viewport.timeAt(event, event.currentTarget), true)}
  >
    {#each linesIn(view, grid.origin, grid.major) as time (time)}
      {#if fractionAcross(view, time) < 0.97}
        <span class="small muted numeric" style:left="{fractionAcross(view, time) * 100}%" aria-hidden="true">
          {label(time)}
        </span>
      {/if}
    {/each}
    {#if selection.slot.pattern && !viewport.taking}<LoopWindow />{/if}
  </div>
</div>

<style>
  .room {
    flex: none;
    margin: 0 var(--gutter) 0 var(--header-width);
  }
  /* Not itself a flex item, so that zooming lays out nothing beyond it. */
  .ruler {
    height: 27px;
    contain: strict;
  }
  span {
    position: absolute;
    padding-left: 2px;
    white-space: nowrap;
  }
</style>
