<script lang="ts" module>
  import { PARAMETER_GROUPS } from '../../core/model/sound/parameters'

  const PAGES = [...PARAMETER_GROUPS, 'tuning', 'output'] as const
  /** Kept while another tab is shown. */
  let page = $state<(typeof PAGES)[number]>('bass')
</script>

<script lang="ts">
  import { STRIPS } from '../../core/model/sound/instruments'
  import { capitalise } from '../../core/util/text'
  import { audio } from '../audio/audio.svelte'
  import AudioSettings from '../audio/AudioSettings.svelte'
  import LevelBar from '../audio/LevelBar.svelte'
  import GroupPage from './GroupPage.svelte'
  import InputPage from './InputPage.svelte'
  import PresetChooser from './PresetChooser.svelte'
  import TuningPage from './TuningPage.svelte'

  const TITLES: Record<typeof page, string> = {
    keys: 'An FM electric piano',
    bass: 'Saw, pulse and sub into a ladder filter',
    pad: 'Five detuned saws in stereo',
    drums: 'A kit on the General MIDI notes',
    delay: 'Echoes that follow the tempo',
    reverb: 'The room that the instruments share',
    master: 'Volume, metronome and limiter',
    input: 'A hardware synthesiser, or any other sound, from an audio input',
    tuning: 'How the keys of the instruments are tuned',
    output: 'The audio device and its buffer',
  }
</script>

<div class="sound">
  <div class="pages" role="group" aria-label="Parts of the sound">
    {#each PAGES as name (name)}
      {@const strip = STRIPS.find((known) => known === name)}
      <div class="page-button">
        <button class="small" aria-pressed={page === name} title={TITLES[name]} onclick={() => (page = name)}>
          {capitalise(name)}
        </button>
        {#if strip}<LevelBar label="{capitalise(name)} level" level={audio.levels[strip]} />{/if}
      </div>
    {/each}
    <span class="spacer"></span>
    {#if page !== 'tuning' && page !== 'output'}<PresetChooser group={page} />{/if}
  </div>
  <div class="page">
    {#if page === 'tuning'}
      <TuningPage />
    {:else if page === 'input'}
      <InputPage />
    {:else if page === 'output'}
      <AudioSettings />
    {:else}
      {#key page}<GroupPage group={page} />{/key}
    {/if}
  </div>
</div>

<style>
  .sound {
    display: grid;
    height: 100%;
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
    gap: 4px;
  }
  .pages {
    display: flex;
    align-items: start;
    gap: 4px;
  }
  .page-button {
    display: grid;
    min-width: 56px;
    gap: 2px;
  }
  .page {
    padding: 3px;
    overflow: auto;
  }
</style>
