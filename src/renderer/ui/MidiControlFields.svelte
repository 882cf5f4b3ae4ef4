<script lang="ts">
  import { onPort, type MidiControl } from '../../core/model/pattern/target'
  import PortSelect from '../midi/PortSelect.svelte'
  import { session } from '../state/session.svelte'
  import NumberInput from './NumberInput.svelte'

  interface Props {
    control: MidiControl
    onchange: (control: MidiControl) => void
  }
  const { control, onchange }: Props = $props()
</script>

<label>
  <span>To port</span>
  <PortSelect
    title="With a port of its own, it goes there whichever slot plays it"
    ports={session.live.midi.ports.outputs}
    value={control.port ?? null}
    none="Wherever the slot plays"
    onchange={(port) => onchange(onPort(control, port ?? undefined))}
  />
</label>
<label>
  <span>MIDI channel</span>
  <NumberInput
    label="MIDI channel"
    whole
    min={1}
    max={16}
    value={control.midiChannel}
    onchange={(midiChannel) => onchange({ ...control, midiChannel })}
  />
</label>
{#if 'number' in control}
  {@const max = control.kind === 'cc' || control.kind === 'polyPressure' ? 127 : 16383}
  <label>
    <span>Number</span>
    <NumberInput
      label="Number"
      whole
      min={0}
      {max}
      value={control.number}
      onchange={(number) => onchange({ ...control, number })}
    />
  </label>
{/if}
