<script lang="ts">
  import { session } from '../state/session.svelte'
  import Rows from './Rows.svelte'
  import SlotOverview from './SlotOverview.svelte'

  const used = $derived(
    session.set.slots.flatMap(({ pattern }, index) => (pattern ? { pattern, number: index + 1 } : [])),
  )
</script>

{#if used.length > 0}
  <Rows items={used} keyOf={({ number }) => number} lowest={42} tallest={140}>
    {#snippet row({ number, pattern })}<SlotOverview {number} {pattern} />{/snippet}
  </Rows>
{:else}
  <div class="empty-state">
    <h3>No loops yet</h3>
    <p>Every slot that you record into appears here.</p>
  </div>
{/if}
