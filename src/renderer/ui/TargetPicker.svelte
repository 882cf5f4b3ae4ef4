<script lang="ts">
  import {
    isMidiControl,
    targetKey,
    type ControlTarget,
    type MidiControl,
  } from '../../core/model/pattern/target'
  import { allParameters, parameterNamed } from '../../core/model/sound/parameters'
  import ControlList from '../hardware/ControlList.svelte'
  import { slotDevice } from '../hardware/control-view'
  import { session } from '../state/session.svelte'
  import { fullControlName } from './control-text'
  import NumberInput from './NumberInput.svelte'

  let { label, target = $bindable() }: { label: string; target: ControlTarget } = $props()

  const MIDI_KINDS = { cc: 'MIDI CC', bend: 'MIDI pitch bend', pressure: 'MIDI pressure', nrpn: 'MIDI NRPN' }
  const SCRIPT_CHANNEL = 'script'
  const parameters = $derived(
    allParameters(session.set.instruments).map(({ name }): ControlTarget => ({ kind: 'channel', name })),
  )

  const device = $derived(slotDevice())
  const chosen = $derived.by(() => {
    if (target.kind !== 'channel') return target.kind
    return session.parameter(target) ? targetKey(target) : SCRIPT_CHANNEL
  })

  function choose(key: string): void {
    const midiChannel = isMidiControl(target) ? target.midiChannel : 1
    if (key === 'cc' || key === 'nrpn') target = { kind: key, midiChannel, number: 74 }
    else if (key === 'bend' || key === 'pressure') target = { kind: key, midiChannel }
    else if (key !== SCRIPT_CHANNEL) target = parameters.find((other) => targetKey(other) === key) ?? target
    else
      nameChannel(
        session.channelsInUse().find((name) => !parameterNamed(name, session.set.instruments)) ?? 'knob',
      )
  }

  function nameChannel(name: string): void {
    if (name) target = { kind: 'channel', name }
  }

  function adjust(fields: { midiChannel: number } | { number: number }): void {
    target = { ...target, ...fields } as MidiControl
  }
</script>

{#if device}<ControlList {device} bind:target />{/if}
<label>
  <span>{label}</span>
  <select bind:value={() => chosen, choose}>
    {#if target.kind !== 'channel' && !(target.kind in MIDI_KINDS)}
      <option value={target.kind}>{fullControlName(target, session.set.instruments)}</option>
    {/if}
    <optgroup label="MIDI and scripts">
      {#each Object.entries(MIDI_KINDS) as [kind, name] (kind)}
        <option value={kind}>{name}</option>
      {/each}
      <option value={SCRIPT_CHANNEL}>A script’s channel</option>
    </optgroup>
    <optgroup label="Sound">
      {#each parameters as parameter (parameter)}
        <option value={targetKey(parameter)}>{fullControlName(parameter, session.set.instruments)}</option>
      {/each}
    </optgroup>
  </select>
</label>
{#if isMidiControl(target)}
  <label>
    <span>MIDI channel</span>
    <NumberInput
      label="MIDI channel"
      whole
      min={1}
      max={16}
      value={target.midiChannel}
      onchange={(midiChannel) => adjust({ midiChannel })}
    />
  </label>
  {#if 'number' in target}
    {@const max = target.kind === 'cc' || target.kind === 'polyPressure' ? 127 : 16383}
    <label>
      <span>Number</span>
      <NumberInput
        label="Number"
        whole
        min={0}
        {max}
        value={target.number}
        onchange={(number) => adjust({ number })}
      />
    </label>
  {/if}
{:else if chosen === SCRIPT_CHANNEL}
  <label title="The script reads it with chnget">
    <span>Name</span>
    <input
      maxlength="200"
      value={target.name}
      onchange={(event) => nameChannel(event.currentTarget.value.trim())}
    />
  </label>
{/if}
