<script lang="ts">
  import { allInstruments, instrumentLabel } from '../../core/model/sound/instruments'
  import PortSelect from '../midi/PortSelect.svelte'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { workspace } from '../state/workspace.svelte'
  import Choice from '../ui/Choice.svelte'
  import Icon from '../ui/Icon.svelte'
  import Popover from '../ui/Popover.svelte'
  import { destinationLabel } from './slot-text'

  const MIDI_CHANNELS = [null, ...Array.from({ length: 16 }, (_, index) => index + 1)]

  const destination = $derived(selection.slot.destination)
  const input = $derived(selection.slot.input)
  const source = $derived(
    [input.port, input.midiChannel && `ch ${input.midiChannel}`].filter(Boolean).join(' '),
  )
  const ports = $derived(session.live.midi.ports)
  const summary = $derived(destinationLabel(session.set, destination))
  const problem = $derived.by(() => {
    if (destination.kind === 'instrument') return null
    const port = destination.port || session.set.midi.mainOutput
    if (!port)
      return ports.unavailable ?? 'There is no main output. Choose a port here, or set one in the MIDI tab.'
    return ports.outputs.includes(port)
      ? null
      : `${port} is not connected. The slot plays to it when it returns.`
  })

  function toPort(port: string, midiChannel: number | null): void {
    selection.update({ destination: { kind: 'port', port, midiChannel } })
  }
</script>

<Popover opener title="Where this slot plays">
  {#snippet button()}
    {#if problem}<Icon name="warning" />{/if}
    <span class="truncate summary">{source ? `${source} →` : 'To:'} {summary}</span>
  {/snippet}
  <div class="form">
    <button
      title="Give this slot an instrument of its own (Shift+B)"
      onclick={() => (workspace.dialog = 'sounds')}
    >
      Choose a sound…
    </button>
    <p class="small muted">Or share an instrument, or play to hardware:</p>
    <div class="row" style:gap="4px" style:flex-wrap="wrap">
      {#each allInstruments(session.set.instruments) as settings (settings.id)}
        {@const instrument = settings.id}
        <button
          aria-pressed={destination.kind === 'instrument' && destination.instrument === instrument}
          onclick={() => session.send({ type: 'instrument.share', slot: selection.number, id: instrument })}
        >
          {instrumentLabel(settings)}
        </button>
      {/each}
      <button
        aria-pressed={destination.kind === 'port'}
        onclick={() => destination.kind === 'port' || toPort('', null)}
      >
        MIDI port
      </button>
    </div>
    {#if destination.kind === 'port'}
      {@const { port, midiChannel } = destination}
      <label>
        <span>Port</span>
        <Choice
          options={['', ...ports.outputs]}
          value={port}
          format={(name) => name || 'The main output'}
          onchange={(name) => toPort(name, midiChannel)}
        />
      </label>
      <label>
        <span>Channel</span>
        <Choice
          options={MIDI_CHANNELS}
          value={midiChannel}
          format={(channel) => String(channel ?? 'As played')}
          onchange={(channel) => toPort(port, channel)}
        />
      </label>
    {/if}
    {#if problem}<p class="problem small">{problem}</p>{/if}
    <hr />
    <label>
      <span>Listens to</span>
      <PortSelect
        title="Slots that listen to different inputs can record at once"
        ports={ports.inputs}
        value={input.port}
        none="Any input"
        onchange={(port) => selection.update({ input: { ...input, port } })}
      />
    </label>
    <label>
      <span>On channel</span>
      <Choice
        options={MIDI_CHANNELS}
        value={input.midiChannel}
        format={(channel) => String(channel ?? 'Any')}
        onchange={(midiChannel) => selection.update({ input: { ...input, midiChannel } })}
      />
    </label>
  </div>
</Popover>

<style>
  .summary {
    max-width: clamp(80px, 100vw - 1290px, 220px);
    @media (width < 1340px) {
      max-width: 220px;
    }
  }
  .form {
    width: 310px;
  }
  .form button {
    flex: auto;
  }
</style>
