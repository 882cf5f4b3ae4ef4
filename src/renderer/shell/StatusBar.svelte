<script lang="ts">
  import AudioStatus from '../audio/AudioStatus.svelte'
  import ExportProgress from '../export/ExportProgress.svelte'
  import { keyNames } from '../keys/key-names'
  import { session } from '../state/session.svelte'
  import { workspace } from '../state/workspace.svelte'

  const midi = $derived(session.live.midi)
  const { unsaved, fileName, exportProgress } = $derived(session.app)
  const midiText = $derived.by(() => {
    if (midi.ports.unavailable) return 'No MIDI system: play the knobs and keys'
    const heard = midi.ports.inputs.filter((port) => !session.set.midi.ignoredInputs.includes(port))
    return midi.lastInput ?? (heard.length > 0 ? `Listening to ${heard.join(', ')}` : 'No controller')
  })
</script>

<footer class="row small muted">
  <button
    class="quiet midi"
    title={midi.ports.unavailable ?? 'Show the MIDI tab'}
    onclick={() => workspace.showTab('MIDI')}
  >
    <span class="dot" class:heard={midi.lastInput !== null}></span><span class="truncate numeric">
      {midiText}
    </span>
  </button>
  <AudioStatus />
  <span class="spacer"></span>
  {#if exportProgress !== null}
    <ExportProgress share={exportProgress} />
  {:else}
    <span class="keys">R record · O overdub · C capture · Space play</span>
  {/if}
  <button class="quiet" title="Every key, on one sheet (?)" onclick={() => (workspace.dialog = 'keys')}>
    All keys
  </button>
  <button class="quiet" title="Full screen, to read from afar (V)" onclick={() => workspace.showStage(true)}>
    Stage view
  </button>
  <button class="quiet" title="Theme, audio output and hints" onclick={() => (workspace.dialog = 'settings')}>
    Settings
  </button>
  <button
    class="quiet"
    title="Save {fileName ?? 'the set'} ({keyNames('Ctrl+S')})"
    onclick={() => session.request({ type: 'saveSet' })}
  >
    {unsaved ? 'Unsaved changes' : fileName ? 'Saved' : 'No changes'}
  </button>
</footer>

<style>
  footer {
    --control-height: 24px;
    gap: 2px;
    padding: 0 6px;
    border-top: 1px solid var(--line);
    background: var(--panel);
    white-space: nowrap;
  }
  footer > :global(button.quiet) {
    padding: 0 8px;
    font-size: inherit;
    outline-offset: -2px;
  }
  .midi {
    flex: initial;
    min-width: 0;
    justify-content: start;
    width: calc(var(--sidebar-width) + 8px);
  }
  .dot {
    flex: none;
    width: 8px;
    height: 8px;
    border: 1px solid;
    border-radius: 50%;
  }
  .heard {
    border: 0;
    background: var(--accent);
  }
  .keys {
    margin-right: 10px;
    @media (width < 1200px) {
      display: none;
    }
  }
</style>
