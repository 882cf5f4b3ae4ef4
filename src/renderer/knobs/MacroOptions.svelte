<script lang="ts">
  import { rampsOf } from '../../core/model/macros/ramps'
  import { targetKey } from '../../core/model/pattern/target'
  import { LONGEST_MACRO_NAME, type Macro } from '../../core/model/set/macro'
  import { session } from '../state/session.svelte'
  import MacroTargetRow from './MacroTargetRow.svelte'

  /** Rows for a `.form`. `close` shuts the menu, so that the knobs can be reached. */
  const { macro, close }: { macro: Macro; close: () => void } = $props()

  const { name } = $derived(macro)
  const ramps = $derived(rampsOf(macro.targets, session.set))

  function rename({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    const to = input.value.trim()
    // The set's name comes back here if the new one is taken.
    input.value = name
    if (to) session.send({ type: 'macro.rename', name, to })
  }

  function send(type: 'macro.learn' | 'macro.delete'): void {
    session.send({ type, name })
    close()
  }
</script>

<label>
  <span>Macro</span>
  <input aria-label="Name of the macro" maxlength={LONGEST_MACRO_NAME} value={name} onchange={rename} />
</label>
{#if ramps.length > 0}
  <table aria-label="What the macro moves">
    <thead>
      <tr><th>Moves</th><th>From</th><th>To</th><th>Curve</th><td></td></tr>
    </thead>
    <tbody>
      {#each ramps as ramp (targetKey(ramp.streams[0]!))}<MacroTargetRow {macro} {ramp} />{/each}
    </tbody>
  </table>
{:else}
  <p class="muted">It moves nothing yet.</p>
{/if}
<div class="row">
  <button title="Turn the knobs that it should move, or move further" onclick={() => send('macro.learn')}>
    Add knobs
  </button>
  <button title="Its lanes stay, and Undo brings it back" onclick={() => send('macro.delete')}>
    Delete macro
  </button>
</div>

<style>
  table {
    width: 440px;
  }
  th:not(:first-child) {
    width: 84px;
  }
  td {
    width: 24px;
    padding: 0;
  }
</style>
