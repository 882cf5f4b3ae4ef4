<script lang="ts">
  interface Props {
    /** From 0 at the left edge to 1 at the right. */
    across: number
    /** Where a dot marks the value, from 0 at the top to 1. */
    y?: number
  }
  const { across, y }: Props = $props()
</script>

<!-- Elements that the compositor moves, so that playing never repaints a canvas. -->
{#if across >= 0 && across <= 1}
  <div class="playhead" style:transform="translateX({across * 100}cqw)"></div>
  {#if y !== undefined}
    <div class="dot" style:transform="translate({across * 100}cqw, {y * 100}cqh)"></div>
  {/if}
{/if}

<style>
  div {
    position: absolute;
    will-change: transform;
    pointer-events: none;
  }
  .playhead {
    inset: -3px auto -3px -1px;
    width: 2px;
    background: var(--text);
  }
  .dot {
    inset: -5px auto auto -5px;
    width: 10px;
    height: 10px;
    border-radius: 50%;
    background: var(--colour);
  }
</style>
