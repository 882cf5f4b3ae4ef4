<script lang="ts">
  import type { ParameterGroup } from '../../core/model/sound/parameter-table'
  import { presetsOf, type Preset } from '../../core/model/sound/presets'
  import { capitalise } from '../../core/util/text'
  import { session } from '../state/session.svelte'

  const { group }: { group: ParameterGroup } = $props()

  const presets = $derived(presetsOf(group))
  const current = $derived(presets.find(isInUse))

  /** Loops move the knobs all the time, so a preset also counts while the set still has its values. */
  function isInUse({ values }: Preset): boolean {
    return Object.entries(values).every(
      ([name, value]) =>
        session.set.channels[name] === value || session.value({ kind: 'channel', name }) === value,
    )
  }

  function choose(name: string): void {
    const preset = presets.find((known) => known.name === name)
    if (preset) session.send({ type: 'channels.set', values: preset.values })
  }
</script>

{#if presets.length > 0}
  <select
    class="small"
    aria-label="{capitalise(group)} preset"
    title="A preset sets the sound, and leaves level, pan and sends as they are"
    value={current?.name ?? ''}
    onchange={(event) => choose(event.currentTarget.value)}
  >
    <option value="" disabled hidden>Presets…</option>
    {#each presets as { name } (name)}<option value={name}>{name}</option>{/each}
  </select>
{/if}

<style>
  select {
    width: 124px;
  }
</style>
