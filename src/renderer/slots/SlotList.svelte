<script lang="ts">
  import { slotRows } from './slot-rows.svelte'
  import SlotRow from './SlotRow.svelte'

  const { numbers, spare } = $derived(slotRows)
</script>

<ul aria-label="Slots">
  {#each spare ? [...numbers, spare] : numbers as number (number)}
    <SlotRow {number} spare={number === spare} />
  {/each}
</ul>

<style>
  /* It stays in view when the grid is scrolled sideways. */
  ul {
    position: sticky;
    left: 0;
    z-index: 2;
    padding: 3px 8px 0;
    background: var(--panel);
  }
</style>
