<script lang="ts" generics="Item">
  import { untrack, type Snippet } from 'svelte'
  import { clamp } from '../../core/util/numbers'

  interface Props {
    items: readonly Item[]
    keyOf: (item: Item) => string | number
    row: Snippet<[item: Item, index: number]>
    lowest?: number
    tallest?: number
  }
  const { items, keyOf, row, lowest = 62, tallest = Infinity }: Props = $props()

  /** Rows beyond the edge exist too, so that Tab can reach them. */
  const SPARE_ROWS = 2
  let height = $state(0)
  let scrollTop = $state(0)

  // A pattern can have thousands of lanes: only those near the view are in the page.
  const pitch = $derived(clamp(Math.floor(height / items.length), lowest, tallest))
  const first = $derived(Math.max(0, Math.floor(scrollTop / pitch) - SPARE_ROWS))
  const count = $derived(Math.ceil(height / pitch) + 2 * SPARE_ROWS + 1)

  let scroller: HTMLElement
  let known = new Set<string | number>()
  // A row that joins the others, as a new gesture's does, is brought into view.
  $effect(() => {
    const keys = items.map(keyOf)
    const joined = keys.filter((key) => !known.has(key))
    known = new Set(keys)
    if (joined.length === 1) untrack(() => reveal(keys.indexOf(joined[0]!)))
  })

  function reveal(index: number): void {
    scroller.scrollTop = Math.min(index * pitch, Math.max(scrollTop, (index + 1) * pitch - height))
  }
</script>

<div
  bind:this={scroller}
  class="rows"
  bind:clientHeight={height}
  onscroll={(event) => (scrollTop = event.currentTarget.scrollTop)}
>
  <div
    style:height="{items.length * pitch}px"
    style:padding-top="{first * pitch}px"
    style:--row-height="{pitch}px"
  >
    {#each items.slice(first, first + count) as item, index (keyOf(item))}
      {@render row(item, first + index)}
    {/each}
  </div>
</div>

<style>
  .rows {
    flex: 1;
    min-height: 0;
    overflow: hidden scroll;
    overflow-anchor: none;
    contain: strict;
    scrollbar-width: auto;
    scrollbar-color: auto;
  }
  /* The ruler leaves the same width free, so that it lines up with the lanes. */
  .rows::-webkit-scrollbar {
    width: var(--gutter);
  }
  .rows::-webkit-scrollbar-thumb {
    border: 5px solid transparent;
    border-radius: 8px;
    background: var(--muted) padding-box;
  }
  .rows :global(.lane) {
    position: relative;
    display: grid;
    grid-template: minmax(0, 1fr) / var(--header-width) minmax(0, 1fr);
    height: var(--row-height);
    padding: 3px 0;
  }
  .rows :global(.lane-header) {
    display: flex;
    flex-direction: column;
    align-items: stretch;
    justify-content: start;
    gap: 0;
    height: auto;
    padding: clamp(3px, var(--row-height) * 0.07, 9px) calc(10px + var(--names-width)) 2px 12px;
    border-radius: 8px 0 0 8px;
    background: var(--surface);
    line-height: clamp(15px, var(--row-height) * 0.18, 19px);
    text-align: left;
  }
  .rows :global(.lane-header > :first-child) {
    flex: none;
    font-weight: 600;
  }
  .rows :global(.lane-header > :first-child::before) {
    content: '';
    display: inline-block;
    width: 8px;
    height: 8px;
    margin: 0 7px 1px 0;
    border-radius: 2px;
    background: var(--colour);
  }
  .rows :global(.lane-body) {
    position: relative;
    overflow-x: clip;
    container-type: size;
    background: var(--surface);
    outline-offset: -1px;
    touch-action: none;
  }
</style>
