<script lang="ts">
  import { colourOf, PAD_STATES, PLAIN_LIGHT, type Colour, type PadState } from '../../core/model/set/light'
  import type { Mapping } from '../../core/model/set/mapping'
  import { withoutUndefined } from '../../core/util/objects'
  import { capitalise } from '../../core/util/text'
  import NumberInput from '../ui/NumberInput.svelte'

  const { mapping, onchange }: { mapping: Mapping; onchange: (changes: Partial<Mapping>) => void } = $props()
  const light = $derived(mapping.light ?? PLAIN_LIGHT)
  const isPad = $derived(mapping.target.kind === 'clip' || mapping.target.kind === 'scene')
  const states = $derived(isPad ? (Object.keys(PAD_STATES) as PadState[]) : (['on', 'off'] as const))

  function change(state: (typeof states)[number], changes: Partial<Colour>): void {
    const colour = withoutUndefined({ ...colourOf(light, state), ...changes }) as Colour
    if (state === 'on' || state === 'off') onchange({ light: { ...light, [state]: colour.value } })
    else onchange({ light: { ...light, colours: { ...light.colours, [state]: colour } } })
  }
</script>

<div class="colours" role="group" aria-label="Light">
  {#each states as state (state)}
    {@const { value, midiChannel } = colourOf(light, state)}
    <span class="muted">{capitalise(state)}</span>
    <span class="row">
      <NumberInput
        label="Light when {state}"
        title="The colour’s number in the controller’s manual"
        {value}
        whole
        min={0}
        max={127}
        onchange={(value) => change(state, { value })}
      />
      {#if isPad}
        <select
          aria-label="Light’s channel when {state}"
          title="Many controllers flash or pulse a colour that is sent on another channel"
          bind:value={
            () => midiChannel ?? 0, (channel) => change(state, { midiChannel: channel || undefined })
          }
        >
          {#each { length: 17 }, channel}
            <option value={channel}>{channel ? `Ch ${channel}` : 'Steady'}</option>
          {/each}
        </select>
      {/if}
    </span>
  {/each}
</div>

<style>
  .colours {
    display: grid;
    grid-column: 1 / -1;
    grid-template-columns: repeat(2, max-content minmax(0, 1fr));
    align-items: center;
    gap: 4px 8px;
  }
  .colours :global(input) {
    width: 56px;
  }
</style>
