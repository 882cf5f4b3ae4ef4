<script lang="ts">
  import {
    encodingOf,
    encodingsFor,
    LONGEST_SCALE,
    fullScale,
    isPaired,
    usesNumber,
  } from '../../core/midi/mapping/sources'
  import { SOURCE_KINDS, type Mapping, type MappingSource } from '../../core/model/set/mapping'
  import { STATUS } from '../../core/model/midi/message'
  import { MAX_OSC_CONTROLS } from '../../core/model/osc'
  import { clamp } from '../../core/util/numbers'
  import { session } from '../state/session.svelte'
  import NumberInput from '../ui/NumberInput.svelte'
  import OscAddress from '../ui/OscAddress.svelte'
  import PortSelect from './PortSelect.svelte'
  import { ENCODING_LABELS, KIND_LABELS } from './mapping-text'

  const MIDI_KINDS = SOURCE_KINDS.filter((kind) => kind !== 'osc')

  const { mapping, onchange }: { mapping: Mapping; onchange: (changes: Partial<Mapping>) => void } = $props()
  const source = $derived(mapping.source)
  const encodings = $derived(encodingsFor(source))

  function highestNumber(kind: MappingSource['kind']): number {
    if (kind === 'realTime') return STATUS.stop
    return kind === 'nrpn' || kind === 'rpn' ? 16383 : 127
  }

  function change(changes: Partial<MappingSource>): void {
    const changed = { ...source, ...changes }
    changed.number = clamp(
      changed.number,
      changed.kind === 'realTime' ? STATUS.start : 0,
      highestNumber(changed.kind),
    )
    onchange({ source: { ...changed, encoding: encodingOf(changed) } })
  }
</script>

{#if source.address}
  <OscAddress address={source.address} onchange={(address) => change({ address })} />
  <label title="Which of the message’s numbers it is: an XY pad has two">
    <span>Argument</span>
    <NumberInput
      label="Argument"
      value={source.number + 1}
      whole
      min={1}
      max={MAX_OSC_CONTROLS}
      onchange={(place) => change({ number: place - 1 })}
    />
  </label>
{:else}
  <label>
    <span>Input</span>
    <span class="row">
      <PortSelect
        title="The input that it listens to"
        ports={session.live.midi.ports.inputs}
        value={source.port}
        none="Any input"
        onchange={(port) => change({ port })}
      />
      <select
        aria-label="MIDI channel"
        title="The MIDI channel that it listens to"
        bind:value={() => source.midiChannel ?? 0, (channel) => change({ midiChannel: channel || null })}
      >
        {#each { length: 17 }, channel}
          <option value={channel}>{channel ? `Channel ${channel}` : 'Any channel'}</option>
        {/each}
      </select>
    </span>
  </label>
  <label>
    <span>Message</span>
    <span class="row">
      <select
        title="The kind of message that the control sends"
        bind:value={() => source.kind, (kind) => change({ kind })}
      >
        {#each MIDI_KINDS as kind (kind)}<option value={kind}>{KIND_LABELS[kind]}</option>{/each}
      </select>
      {#if usesNumber(mapping)}
        <NumberInput
          label="{KIND_LABELS[source.kind]} number"
          value={source.number}
          whole
          min={0}
          max={highestNumber(source.kind)}
          onchange={(number) => change({ number })}
        />
      {/if}
    </span>
  </label>
{/if}
{#if encodings.length > 1}
  <label>
    <span>Read as</span>
    <select
      title="If an encoder leaps or runs the wrong way, or a switch needs two presses, try another"
      bind:value={() => encodingOf(source), (encoding) => change({ encoding })}
    >
      {#each encodings as encoding (encoding)}<option value={encoding}>
          {ENCODING_LABELS[encoding]}
        </option>{/each}
    </select>
  </label>
{/if}
{#if source.address || isPaired(encodingOf(source))}
  <label title="The value that the control sends at the end of its sweep">
    <span>Counts to</span>
    <NumberInput
      label="Counts to"
      value={fullScale(source)}
      whole
      min={1}
      max={LONGEST_SCALE}
      onchange={(max) => change({ max })}
    />
  </label>
{/if}

<style>
  .row {
    min-width: 0;
  }
  .row > select {
    flex: none;
  }
</style>
