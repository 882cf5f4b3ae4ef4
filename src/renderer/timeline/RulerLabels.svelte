<script lang="ts">
  import type { Span } from '../../core/model/pattern/pattern'
  import { linesIn, type TimelineGrid } from './grid'
  import { fractionAcross } from './spans'

  const { view, grid, describe }: { view: Span; grid: TimelineGrid; describe: (time: number) => string } =
    $props()
</script>

{#each linesIn(view, grid.origin, grid.major) as time (time)}
  {#if fractionAcross(view, time) < 0.97}
    <span class="small muted numeric" style:left="{fractionAcross(view, time) * 100}%" aria-hidden="true">
      <!-- A bar's first beat is labelled "2", not "2.1". -->
      {describe(time).replace(/^(-?\d+)\.1$/, '$1')}
    </span>
  {/if}
{/each}

<style>
  span {
    position: absolute;
    padding-left: 2px;
    white-space: nowrap;
  }
</style>
