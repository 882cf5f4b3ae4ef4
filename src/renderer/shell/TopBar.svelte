<script lang="ts">
  import Meters from '../audio/Meters.svelte'
  import RecordPerformanceButton from '../export/RecordPerformanceButton.svelte'
  import { keyNames } from '../keys/key-names'
  import ClockSource from '../midi/ClockSource.svelte'
  import { session } from '../state/session.svelte'
  import { workspace } from '../state/workspace.svelte'
  import ActionButton from '../ui/ActionButton.svelte'
  import Icon from '../ui/Icon.svelte'
  import InlineInput from '../ui/InlineInput.svelte'
  import { globalAction, slotAction } from '../ui/learn.svelte'
  import MetreMenu from './MetreMenu.svelte'
  import Position from './Position.svelte'
  import Tempo from './Tempo.svelte'

  let renaming = $state(false)
  const { name, metronome } = $derived(session.set)

  function rename(text: string | null): void {
    renaming = false
    if (text?.trim() && text !== name) session.send({ type: 'set.update', fields: { name: text.trim() } })
  }
</script>

<header class="row">
  <div class="row title">
    <h1>Knobloop</h1>
    <button class="quiet" title="{name}. Click to rename the set." onclick={() => (renaming = true)}>
      <span class="truncate">{name || 'Untitled'}</span>
    </button>
    {#if renaming}<div class="renaming">
        <InlineInput label="Set name" value={name} ondone={rename} />
      </div>{/if}
  </div>
  <ActionButton
    style="width: 66px"
    aria-pressed={session.live.transport.running}
    title="Play from the first bar (Space)"
    action={globalAction('play')}
  >
    <Icon name="play" /> Play
  </ActionButton>
  <ActionButton class="icon" aria-label="Stop" title="Stop (Space)" action={globalAction('stop')}>
    <Icon name="stop" />
  </ActionButton>
  <div class="position"><Position /></div>
  <Tempo />
  <ActionButton title="Tap the tempo (B)" action={globalAction('tap')}>Tap</ActionButton>
  <MetreMenu />
  <ActionButton aria-pressed={metronome} title="Metronome (N)" action={globalAction('metronome')}>
    Click
  </ActionButton>
  <ClockSource />
  <span class="spacer"></span>
  <ActionButton
    title="Loop what you just played, even though you were not recording (C)"
    action={slotAction('capture')}
  >
    <Icon name="capture" /> Capture
  </ActionButton>
  <RecordPerformanceButton />
  <button title={keyNames('Export audio or MIDI (Ctrl+E)')} onclick={() => (workspace.dialog = 'export')}>
    Export…
  </button>
  <ActionButton title="Silence everything (Shift+Esc)" action={globalAction('panic')}>Panic</ActionButton>
  <Meters />
</header>

<style>
  header {
    gap: 6px;
    padding: 10px 14px;
    border-bottom: 1px solid var(--line);
    background: var(--panel);
  }
  .title {
    position: relative;
    flex: 0 1 calc(var(--sidebar-width) - 4px);
    gap: 2px;
    min-width: 0;
  }
  h1 {
    font-size: 15px;
  }
  .title button {
    flex: initial;
    min-width: 0;
    padding: 0 6px;
  }
  .renaming {
    position: absolute;
    inset: 2px 0;
  }
  .position {
    flex: none;
    min-width: 62px;
    font-size: 19px;
    font-weight: 600;
    text-align: center;
  }
  @media (width < 1200px) {
    header {
      gap: 4px;
      padding: 8px 10px;
    }
    header > :global(button:not(.icon)) {
      padding: 0 7px;
    }
    h1 {
      position: absolute;
      clip-path: inset(50%);
    }
  }
</style>
