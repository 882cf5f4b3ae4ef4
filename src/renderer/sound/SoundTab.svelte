<script lang="ts">
  import { INSTRUMENT_TYPES } from '../../core/model/sound/instrument-types'
  import { isSharedPart, type SharedPart } from '../../core/model/sound/parameter-table'
  import { parameterGroups } from '../../core/model/sound/parameters'
  import { audio } from '../audio/audio.svelte'
  import AudioSettings from '../audio/AudioSettings.svelte'
  import LevelBar from '../audio/LevelBar.svelte'
  import { session } from '../state/session.svelte'
  import { workspace } from '../state/workspace.svelte'
  import GroupPage from './GroupPage.svelte'
  import InputPage from './InputPage.svelte'
  import PresetChooser from './PresetChooser.svelte'
  import TuningPage from './TuningPage.svelte'

  const TITLES: Record<SharedPart, string> = {
    delay: 'Echoes that follow the tempo',
    reverb: 'The room that the instruments share',
    master: 'Volume, metronome and limiter',
    input: 'A hardware synthesiser, or any other sound, from an audio input',
  }
  const SETTINGS = [
    { label: 'Tuning', title: 'How the keys of the instruments are tuned', Page: TuningPage },
    { label: 'Output', title: 'The audio device and its buffer', Page: AudioSettings },
  ]

  const chosen = $derived(workspace.soundPage)
  const groups = $derived(parameterGroups(session.set.instruments))
  const settings = $derived(typeof chosen === 'number' ? SETTINGS[chosen] : undefined)
  const group = $derived(settings ? undefined : (groups.find(({ id }) => id === chosen) ?? groups[0]))
</script>

<div class="sound">
  <div class="pages" role="group" aria-label="Parts of the sound">
    {#each groups as { id, kind, label } (id)}
      <div class="page-button">
        <button
          class="small"
          aria-pressed={group?.id === id}
          title={isSharedPart(kind) ? TITLES[kind] : INSTRUMENT_TYPES[kind].help}
          onclick={() => workspace.showSound(id)}
        >
          <span class="truncate">{label}</span>
        </button>
        {#if kind === 'input'}
          <LevelBar label="Input level" level={audio.levels.input} />
        {:else if !isSharedPart(kind)}
          <LevelBar label="{label} level" level={audio.instrumentLevels.get(id) ?? 0} />
        {/if}
      </div>
    {/each}
    {#each SETTINGS as { label, title }, index (label)}
      <div class="page-button">
        <button
          class="small"
          aria-pressed={chosen === index}
          {title}
          onclick={() => workspace.showSound(index)}
        >
          {label}
        </button>
      </div>
    {/each}
    <span class="spacer"></span>
    {#if group}<PresetChooser {group} />{/if}
  </div>
  <div class="page">
    {#if settings}
      <settings.Page />
    {:else if group?.kind === 'input'}
      <InputPage />
    {:else if group}
      {#key group.id}<GroupPage group={group.id} />{/key}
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
    flex-wrap: wrap;
    align-items: start;
    gap: 4px;
  }
  .page-button {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    min-width: 56px;
    max-width: 130px;
    gap: 2px;
  }
  .page {
    padding: 3px;
    overflow: auto;
  }
</style>
