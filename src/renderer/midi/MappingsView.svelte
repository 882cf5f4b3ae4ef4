<script lang="ts">
  import { describeTarget } from '../../core/midi/mapping/labels'
  import { describeControl, describeOptions, withOwnName } from './mapping-text'
  import { session } from '../state/session.svelte'
  import IconButton from '../ui/IconButton.svelte'
  import { learn } from '../ui/learn.svelte'
  import LearnBar from './LearnBar.svelte'
  import MappingDialog from './MappingDialog.svelte'

  const mappings = $derived(session.set.mappings)
  let editing = $state<number>()
  let list = $state<HTMLElement>()
  let shownCount = Infinity

  $effect(() => {
    if (mappings.length > shownCount) list?.scrollTo({ top: list.scrollHeight })
    shownCount = mappings.length
  })
  $effect(() => session.replaced.listen(() => (editing = undefined)))
</script>

<div class="mappings">
  <!-- Learn mode shows the same bar above the tabs. -->
  <div>
    {#if !learn.active}<LearnBar />{/if}
  </div>
  {#if mappings.length === 0}
    <p class="empty-state">
      This set has no mappings of its own. Those of a controller are under Profiles.<br />
      Quick assign ties eight of your knobs to the eight on screen.
    </p>
  {:else}
    <div class="list" bind:this={list}>
      <table aria-label="Mappings">
        <thead><tr><th>Works</th><th>Control</th><th>Options</th><td class="buttons"></td></tr></thead>
        <tbody>
          {#each mappings as mapping, index (index)}
            {@const name = withOwnName(describeTarget(mapping.target, session.declared), mapping.target)}
            {@const control = describeControl(mapping)}
            {@const options = describeOptions(mapping)}
            <tr>
              <td class="truncate" title={name}>{name}</td>
              <td class="truncate" title={control}>{control}</td>
              <td class="truncate muted" title={options}>{options}</td>
              <td>
                <div class="row">
                  <button
                    class="small"
                    aria-label="Edit the mapping of {name}"
                    title="Correct the control, or set its range, takeover and feedback"
                    onclick={() => (editing = index)}
                  >
                    Edit
                  </button>
                  <IconButton
                    icon="close"
                    label="Remove the mapping of {name}"
                    title="Remove this mapping"
                    onclick={() => session.send({ type: 'midi.removeMapping', index })}
                  />
                </div>
              </td>
            </tr>
          {/each}
        </tbody>
      </table>
    </div>
  {/if}
</div>

{#if editing !== undefined && editing < mappings.length}
  <MappingDialog
    index={editing}
    onopen={(index) => (editing = index)}
    onclose={() => (editing = undefined)}
  />
{/if}

<style>
  .mappings {
    display: grid;
    max-width: 1000px;
    height: 100%;
    padding: 2px 4px 0;
    grid-template: max-content minmax(0, 1fr) / minmax(0, 1fr);
    gap: 4px;
  }
  .list {
    overflow-y: auto;
  }
  .buttons {
    width: 84px;
  }
</style>
