<script lang="ts">
  import { isSharedPart } from '../../core/model/sound/parameter-table'
  import type { ParameterGroup } from '../../core/model/sound/parameters'
  import { asChannels, presetsOf, presetValues, type Values } from '../../core/model/sound/presets'
  import { session } from '../state/session.svelte'
  import IconButton from '../ui/IconButton.svelte'
  import InlineInput from '../ui/InlineInput.svelte'

  const { group }: { group: ParameterGroup } = $props()

  let isNaming = $state(false)
  const own = $derived(session.app.presets.filter(({ type }) => type === group.kind))
  /** One of the player's own takes the place of a built-in one of the same name. */
  const presets = $derived(
    new Map(
      [...presetsOf(group.kind), ...own].map(({ name = '', values = {} }) => [
        name,
        presetValues(group.kind, values),
      ]),
    ),
  )
  const current = $derived([...presets].findLast(([, values]) => isInUse(values))?.[0])
  const currentOwn = $derived(own.find(({ name }) => name === current))

  /** Loops move the knobs all the time, so a preset also counts while the set still has its values. */
  function isInUse(values: Values): boolean {
    return Object.entries(asChannels(group.id, values)).every(
      ([name, value]) =>
        session.set.channels[name] === value || session.value({ kind: 'channel', name }) === value,
    )
  }

  function choose(name: string): void {
    session.send({ type: 'instrument.preset', id: group.id, name, values: presets.get(name)! })
  }

  function save(name: string | null): void {
    isNaming = false
    if (name?.trim()) void session.request({ type: 'savePreset', instrument: group.id, name })
  }
</script>

<div class="presets">
  {#if isNaming}
    <InlineInput label="Name of the preset" value="" ondone={save} />
  {:else if presets.size > 0}
    <select
      class="small"
      aria-label="{group.label} preset"
      title="A preset sets the sound, and leaves level, pan and sends as they are"
      value={current ?? ''}
      onchange={(event) => choose(event.currentTarget.value)}
    >
      <option value="" disabled hidden>Presets…</option>
      {#each presets.keys() as name (name)}<option value={name}>{name}</option>{/each}
    </select>
  {/if}
  {#if currentOwn}
    <IconButton
      icon="minus"
      label="Delete this preset of yours"
      onclick={() => session.request({ type: 'removePreset', preset: currentOwn })}
    />
  {:else if !isSharedPart(group.kind)}
    <IconButton icon="plus" label="Save as a preset" onclick={() => (isNaming = true)} />
  {/if}
</div>

<style>
  .presets {
    display: flex;
    gap: 2px;
  }
  .presets > :global(:is(select, input)) {
    width: 124px;
  }
</style>
