<script lang="ts">
  import { selection } from '../state/selection.svelte'
  import LoopWindow from './LoopWindow.svelte'
  import RulerLabels from './RulerLabels.svelte'
  import { viewport } from './viewport.svelte'
</script>

<div class="room">
  <div
    class="ruler"
    bind:clientWidth={viewport.width}
    onwheel={(event) => viewport.followWheel(event, viewport.timeAt(event, event.currentTarget), true)}
  >
    <RulerLabels view={viewport.view} grid={viewport.grid} describe={(time) => viewport.describe(time)} />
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
</style>
