<script lang="ts">
  import { session } from '../state/session.svelte'
  import Scenes from './Scenes.svelte'
  import SlotRow from './SlotRow.svelte'

  const firstEmpty = $derived(session.live.slots.findIndex(({ phase }) => phase === 'empty'))
</script>

<aside aria-label="Scenes and slots">
  <Scenes />
  <ul aria-label="Slots">
    {#each session.set.slots.keys() as index (index)}
      <SlotRow number={index + 1} firstEmpty={index === firstEmpty} />
    {/each}
  </ul>
</aside>

<style>
  aside {
    display: flex;
    flex-direction: column;
    min-height: 0;
    border-right: 1px solid var(--line);
    background: var(--panel);
  }
  ul {
    display: flex;
    flex: 1;
    flex-direction: column;
    padding: 0 8px 3px;
    overflow-y: auto;
  }
</style>
