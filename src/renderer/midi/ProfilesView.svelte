<script lang="ts">
  import { session } from '../state/session.svelte'
  import IconButton from '../ui/IconButton.svelte'
  import { changeSettings, withPort } from './settings'

  const { ports, profiles } = $derived(session.live.midi)
  const { autoAssign, clipGrid, inputsWithoutProfile } = $derived(session.set.midi)
</script>

<div class="profiles">
  <section aria-label="Controllers">
    <h3 class="row">Controllers</h3>
    <label
      class="row"
      title="A knob that nothing listens to takes a free knob on screen, and the built-in profiles apply"
    >
      <input type="checkbox" bind:checked={() => autoAssign, (on) => changeSettings({ autoAssign: on })} />
      Assign controllers automatically in this set
    </label>
    <label
      class="row"
      title="Unticked, an APC mini has a row for each slot action, and a Launchpad plays notes"
    >
      <input
        type="checkbox"
        disabled={!autoAssign}
        bind:checked={() => clipGrid, (on) => changeSettings({ clipGrid: on })}
      />
      Pads show the grid of clips
    </label>
    {#each ports.inputs as input (input)}
      {@const profile = profiles.find(({ inputs }) => inputs.includes(input))}
      {@const isOff = inputsWithoutProfile.includes(input)}
      <div class="row">
        <span class="truncate spacer" title={input}>{input}</span>
        {#if profile || isOff}
          <label class="row" title="Use its profile in this set">
            <input
              type="checkbox"
              checked={!isOff}
              onchange={() =>
                changeSettings({ inputsWithoutProfile: withPort(inputsWithoutProfile, input, !isOff) })}
            />
            <span class="truncate">{profile?.name ?? 'Profile'}</span>
          </label>
        {:else}
          <span class="muted">No profile</span>
        {/if}
        <button
          class="small"
          aria-label="Save the profile of {input}"
          title="Keep its mappings for every set, in a file that can be shared"
          onclick={() => session.request({ type: 'saveProfile', input })}
        >
          Save…
        </button>
      </div>
    {/each}
  </section>
  <section aria-label="Profiles">
    <div class="row">
      <h3 class="spacer">Profiles</h3>
      <button
        class="small"
        title="Add a profile from a file"
        onclick={() => session.request({ type: 'openProfile' })}
      >
        Open profile…
      </button>
    </div>
    {#each profiles as { name, builtIn }, index (index)}
      <div class="row">
        <span class="truncate spacer" title={name}>{name}</span>
        {#if builtIn}
          <span class="muted">Built in</span>
        {:else}
          <IconButton
            icon="close"
            label="Remove the profile {name}"
            title="Remove this profile"
            onclick={() => session.request({ type: 'removeProfile', name })}
          />
        {/if}
      </div>
    {/each}
  </section>
</div>

<style>
  .profiles {
    display: grid;
    max-width: 1000px;
    max-height: 100%;
    padding: 0 4px 4px;
    grid-template-columns: minmax(0, 3fr) minmax(0, 2fr);
    gap: 0 28px;
    overflow-y: auto;
  }
  .row {
    min-width: 0;
    height: 28px;
  }
</style>
