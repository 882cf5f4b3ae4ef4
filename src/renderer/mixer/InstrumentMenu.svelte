<script lang="ts">
  import { slotLabel } from '../../core/model/set/slot'
  import { INSTRUMENT_TYPES } from '../../core/model/sound/instrument-types'
  import {
    builtInFor,
    instrumentLabel,
    isBuiltIn,
    type InstrumentSettings,
  } from '../../core/model/sound/instruments'
  import { LIMITS } from '../../core/util/limits'
  import { locateSound, soundStatus } from '../audio/sounds.svelte'
  import { session } from '../state/session.svelte'
  import { workspace } from '../state/workspace.svelte'
  import Icon from '../ui/Icon.svelte'
  import Popover from '../ui/Popover.svelte'
  import { slotsPlaying } from './strips'

  const { instrument }: { instrument: InstrumentSettings } = $props()

  const { id } = $derived(instrument)
  const label = $derived(instrumentLabel(instrument))
  const problem = $derived(soundStatus(instrument)?.problem)
  const players = $derived(
    slotsPlaying(session.set, id).map((number) => slotLabel(session.set.slots[number - 1]!, number)),
  )
</script>

<div class="name">
  <Popover class="quiet small" title="Options of {label}">
    {#snippet button()}
      {#if problem}<Icon name="warning" />{/if}
      <strong class="truncate">{label}</strong>
    {/snippet}
    <div class="form">
      <label title="Your own name for this instrument. Leave it empty for the usual one">
        <span>Name</span>
        <input
          maxlength={LIMITS.nameLength}
          placeholder={instrumentLabel({ ...instrument, name: '' })}
          value={instrument.name ?? ''}
          onchange={(event) =>
            session.send({ type: 'instrument.rename', id, name: event.currentTarget.value.trim() })}
        />
      </label>
      <p class="muted small">
        {INSTRUMENT_TYPES[instrument.type].help}, played by {players.join(', ') || 'no loop'}. Scripts call it
        <code>{id}</code>.
      </p>
      {#if problem}<p class="problem small">{problem.text}</p>{/if}
      <div class="row">
        {#if problem?.file}<button onclick={() => locateSound(problem.file!)}>Locate…</button>{/if}
        <button onclick={() => workspace.showSound(id)}>Edit its sound</button>
        {#if !isBuiltIn(id)}
          <button
            title="Its slots go to {instrumentLabel(builtInFor(instrument))}"
            onclick={() => session.send({ type: 'instrument.remove', id })}
          >
            Remove
          </button>
        {/if}
      </div>
    </div>
  </Popover>
</div>

<style>
  .name {
    min-width: 0;
  }
  .name > :global(button) {
    max-width: 100%;
    height: 22px;
    padding: 0 3px;
  }
  strong {
    color: var(--text);
    font-size: 13px;
    font-weight: 600;
  }
  .form {
    width: 280px;
  }
</style>
