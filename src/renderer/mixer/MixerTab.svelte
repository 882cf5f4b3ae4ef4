<script lang="ts">
  import { instrumentLabel } from '../../core/model/sound/instruments'
  import { audio } from '../audio/audio.svelte'
  import { session } from '../state/session.svelte'
  import { slotColour } from '../ui/lane-colours'
  import InstrumentMenu from './InstrumentMenu.svelte'
  import MixerStrip from './MixerStrip.svelte'
  import { firstSlotOf, mixerInstruments } from './strips'

  const { left, right, input, delay, reverb } = $derived(audio.levels)
</script>

<div class="mixer">
  <div class="row instruments">
    {#each mixerInstruments(session.set) as instrument (instrument.id)}
      {@const { id } = instrument}
      <MixerStrip
        {id}
        label={instrumentLabel(instrument)}
        colour={slotColour(firstSlotOf(session.set, id))}
        levels={[audio.instrumentLevels.get(id) ?? 0]}
        hasSends
      >
        <InstrumentMenu {instrument} />
      </MixerStrip>
    {/each}
    <MixerStrip id="input" label="Input" levels={[input]} hasSends />
  </div>
  <MixerStrip id="delay" label="Delay" levels={[delay]} />
  <MixerStrip id="reverb" label="Reverb" levels={[reverb]} />
  <MixerStrip id="master" label="Master" colour="var(--text)" levels={[left, right]} />
</div>

<style>
  .mixer {
    display: flex;
    gap: 4px;
    height: 100%;
    min-height: 132px;
  }
  /* The returns and the master stay in view. */
  .instruments {
    flex: 1;
    align-items: stretch;
    gap: 4px;
    min-width: 0;
    margin-right: 6px;
    overflow-x: auto;
  }
</style>
