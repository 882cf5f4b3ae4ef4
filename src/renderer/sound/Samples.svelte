<script lang="ts">
  import { instrumentAt } from '../../core/model/destination'
  import { instrumentLabel, isKit, type SamplerSettings, type Zone } from '../../core/model/sound/instruments'
  import { soundName } from '../../core/model/sound/sound-files'
  import { MIDDLE_C } from '../../core/model/sound/tuning'
  import { soundStatus } from '../audio/sounds.svelte'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { pitchName } from '../ui/control-text'
  import { takesSamples, type SampleTarget } from '../ui/sample-targets'
  import Waveform from './Waveform.svelte'

  const { instrument, colour }: { instrument: SamplerSettings; colour: string } = $props()

  const status = $derived(soundStatus(instrument))
  const asKit = $derived(isKit(instrument))
  const start = $derived(session.value({ kind: 'channel', name: `${instrument.id}.start` }) / 100)

  function target(zone?: Zone): SampleTarget {
    const index = session.set.slots.findIndex(
      ({ destination }) => instrumentAt(destination) === instrument.id,
    )
    const place = { slot: index + 1 || selection.number, instrument: instrument.id }
    if (!zone || !asKit) return { place, name: instrumentLabel(instrument) }
    return { place: { ...place, key: zone.low }, name: soundName(zone.file) }
  }
</script>

<ul
  aria-label="Samples"
  class:single={instrument.zones.length < 2}
  style:--colour={colour}
  {@attach takesSamples(() => target())}
>
  {#each instrument.zones as zone, index (index)}
    {@const sample = status?.summary?.samples.find(({ file }) => file === zone.file)}
    {@const root = asKit ? zone.low : Math.round(zone.root ?? sample?.root ?? MIDDLE_C)}
    <li title="Drop an audio file here to replace it" {@attach takesSamples(() => target(zone))}>
      <p>
        <span class="truncate spacer">{soundName(zone.file)}</span>
        <span class="muted numeric">
          {pitchName(root)}{#if sample && !asKit}&nbsp;· {sample.seconds.toFixed(2)} s{sample.loop
              ? ' · loops'
              : ''}{/if}
        </span>
      </p>
      {#if sample}
        <Waveform {sample} {start} loops={!asKit} />
      {:else if status?.problem?.file === zone.file}
        <p class="problem">Missing or damaged</p>
      {/if}
    </li>
  {:else}
    <li><p class="muted">Drop an audio file here, or several for a kit.</p></li>
  {/each}
</ul>

<style>
  ul {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(120px, 1fr));
    gap: 4px;
    margin: 0 0 6px;
    padding: 0;
    list-style: none;
  }
  ul.single {
    grid-template-columns: minmax(0, 1fr);
  }
  li {
    display: grid;
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
    height: 58px;
    padding: 2px 6px 4px;
    border: 1px solid var(--line);
    border-radius: 6px;
    background: var(--surface);
  }
  p {
    display: flex;
    gap: 6px;
    font-size: 11px;
    white-space: nowrap;
  }
  .problem {
    align-items: center;
    color: var(--warning);
  }
</style>
