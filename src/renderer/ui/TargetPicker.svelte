<script lang="ts">
  import { destinationOf } from '../../core/model/destination'
  import { deviceAt } from '../../core/model/named-lanes'
  import { oscAddressOf, oscChannel } from '../../core/model/osc'
  import {
    isMidiControl,
    onPort,
    portOfTarget,
    targetKey,
    type ControlTarget,
  } from '../../core/model/pattern/target'
  import { allParameters, parameterNamed } from '../../core/model/sound/parameters'
  import ControlList from '../hardware/ControlList.svelte'
  import { pinned, slotDestination } from '../hardware/control-view'
  import { session } from '../state/session.svelte'
  import { fullControlName } from './control-text'
  import MidiControlFields from './MidiControlFields.svelte'
  import OscAddress from './OscAddress.svelte'

  interface Props {
    label: string
    target: ControlTarget
    /** A MIDI control that is chosen takes the port that the slot plays to. */
    pins?: boolean
    midiOnly?: boolean
  }
  let { label, target = $bindable(), pins = false, midiOnly = false }: Props = $props()

  const MIDI_KINDS = { cc: 'MIDI CC', bend: 'MIDI pitch bend', pressure: 'MIDI pressure', nrpn: 'MIDI NRPN' }
  const SCRIPT_CHANNEL = 'script'
  const OSC_CHANNEL = 'osc'
  const parameters = $derived(
    allParameters(session.declared).map(({ name }): ControlTarget => ({ kind: 'channel', name })),
  )

  const device = $derived(deviceAt(session.set.midi, destinationOf(target, slotDestination())))
  const chosen = $derived.by(() => {
    if (target.kind !== 'channel') return target.kind
    if (oscAddressOf(target.name)) return OSC_CHANNEL
    return session.parameter(target) ? targetKey(target) : SCRIPT_CHANNEL
  })

  function choose(key: string): void {
    const midiChannel = isMidiControl(target) ? target.midiChannel : 1
    const port = portOfTarget(target)
    if (key === 'cc' || key === 'nrpn') change(onPort({ kind: key, midiChannel, number: 74 }, port))
    else if (key === 'bend' || key === 'pressure') change(onPort({ kind: key, midiChannel }, port))
    else if (key === OSC_CHANNEL) nameChannel(oscChannel('/knob'))
    else if (key !== SCRIPT_CHANNEL) target = parameters.find((other) => targetKey(other) === key) ?? target
    else
      nameChannel(session.channelsInUse().find((name) => !parameterNamed(name, session.declared)) ?? 'knob')
  }

  function nameChannel(name: string): void {
    if (name) target = { kind: 'channel', name }
  }

  function change(next: ControlTarget): void {
    const placed = pins ? pinned(next) : next
    // Pinning takes the slot's channel too, unless that is what has just been chosen.
    const isNewChannel =
      isMidiControl(target) && isMidiControl(next) && next.midiChannel !== target.midiChannel
    target = isNewChannel && isMidiControl(placed) ? { ...placed, midiChannel: next.midiChannel } : placed
  }
</script>

{#if device}<ControlList {device} bind:target={() => target, change} />{/if}
<label>
  <span>{label}</span>
  <select bind:value={() => chosen, choose}>
    {#if target.kind !== 'channel' && !(target.kind in MIDI_KINDS)}
      <option value={target.kind}>{fullControlName(target, session.declared)}</option>
    {/if}
    <optgroup label={midiOnly ? 'MIDI' : 'MIDI, OSC and scripts'}>
      {#each Object.entries(MIDI_KINDS) as [kind, name] (kind)}
        <option value={kind}>{name}</option>
      {/each}
      {#if !midiOnly}
        <option value={OSC_CHANNEL}>An OSC address</option>
        <option value={SCRIPT_CHANNEL}>A script’s channel</option>
      {/if}
    </optgroup>
    {#if !midiOnly}<optgroup label="Sound and macros">
        {#each parameters as parameter (parameter)}
          <option value={targetKey(parameter)}>{fullControlName(parameter, session.declared)}</option>
        {/each}
      </optgroup>{/if}
  </select>
</label>
{#if isMidiControl(target)}
  <MidiControlFields control={target} onchange={change} />
{:else if chosen === OSC_CHANNEL}
  <OscAddress address={oscAddressOf(target.name)!} onchange={(address) => nameChannel(oscChannel(address))} />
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
