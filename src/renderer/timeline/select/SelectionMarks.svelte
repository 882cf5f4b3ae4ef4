<script lang="ts">
  import { placeAcross } from '../spans'
  import { viewport } from '../viewport.svelte'
  import { laneSelection } from './lane-selection.svelte'
  import type { Box } from './pointer'

  const { lane, box, showsCaret }: { lane: string; box: Box | null; showsCaret: boolean } = $props()

  const { selection } = $derived(laneSelection.shown)
  const entry = $derived(selection?.lanes.find((each) => each.lane === lane))
  const { caret } = $derived(laneSelection)
</script>

{#if box}
  <div
    class="overlay box"
    style="{placeAcross(viewport.view, box)}; top: {box.top * 100}%; height: {(box.bottom - box.top) * 100}%"
  ></div>
{:else if selection && entry}
  <div class="overlay span" class:group={entry.notes} style={placeAcross(viewport.view, selection)}></div>
{:else if showsCaret && !selection && caret?.lane === lane}
  <div class="overlay caret" style={placeAcross(viewport.view, { start: caret.time, end: caret.time })}></div>
{/if}

<style>
  .box,
  .span {
    border: 1px solid color-mix(in srgb, var(--focus) 65%, transparent);
    border-radius: 3px;
    background: color-mix(in srgb, var(--focus) 13%, transparent);
  }
  .group {
    border-color: color-mix(in srgb, var(--focus) 35%, transparent);
    border-style: dashed;
    background: none;
  }
  /* The handle that stretches it. */
  .span::after {
    content: '';
    position: absolute;
    inset: calc(50% - 10px) -1px auto auto;
    width: 4px;
    height: 20px;
    border-radius: 2px;
    background: var(--focus);
  }
  .caret {
    border-left: 1.5px solid var(--focus);
  }
</style>
