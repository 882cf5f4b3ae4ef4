<script lang="ts">
  import { describeTarget } from '../../core/midi/mapping/labels'
  import { knobTargets } from '../../core/midi/mapping/targets'
  import { GLOBAL_ACTIONS, SLOT_ACTIONS } from '../../core/model/set/mapping'
  import { session } from '../state/session.svelte'
  import { globalAction, learn, slotAction } from '../ui/learn.svelte'

  const ACTIONS = [...SLOT_ACTIONS.map((action) => slotAction(action)), ...GLOBAL_ACTIONS.map(globalAction)]
  const { learning, ports } = $derived(session.live.midi)

  function assignKnobs(): void {
    session.send({ type: 'midi.learn', targets: knobTargets(session.set) })
  }

  function chooseAction({ currentTarget: list }: { currentTarget: HTMLSelectElement }): void {
    learn.choose(ACTIONS[list.selectedIndex - 1]!)
    list.selectedIndex = 0
  }
</script>

<section class="row" aria-label="Learn mode">
  <p class="spacer" role="status">
    {#if ports.unavailable}
      There is no MIDI system, so there is no controller to learn from.
    {:else if learning[0]}
      Move or press the control for <strong>{describeTarget(learning[0])}</strong>.
    {:else}
      Click anything outlined, then move a control. Delete forgets it.
    {/if}
  </p>
  <button class="small" title="Turn eight knobs in order" onclick={assignKnobs}>Assign eight knobs</button>
  <select
    class="small"
    aria-label="Learn an action"
    title="Every action, such as a footswitch"
    onchange={chooseAction}
  >
    <option disabled selected>Any action…</option>
    {#each ACTIONS as action (action)}<option>{describeTarget(action)}</option>{/each}
  </select>
  <button class="small primary" title="Leave Learn mode (Esc)" onclick={() => learn.toggle()}>Done</button>
</section>

<style>
  section {
    --tone: var(--learn);
    padding: 5px 16px;
    border-top: 2px solid var(--learn);
    background: var(--panel);
  }
  select {
    width: 112px;
  }
</style>
