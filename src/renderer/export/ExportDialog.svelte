<script lang="ts">
  import { onMount } from 'svelte'
  import type { ExportSource } from '../../core/model/contract/export'
  import { input } from '../audio/input.svelte'
  import { session } from '../state/session.svelte'
  import Dialog from '../ui/Dialog.svelte'
  import Icon from '../ui/Icon.svelte'
  import BounceFields from './BounceFields.svelte'
  import { exportForm as form } from './export-form.svelte'
  import ExportProgress from './ExportProgress.svelte'
  import { likelySource, sourceGroups } from './sources'
  import WavFields from './WavFields.svelte'

  const { onclose, source }: { onclose: () => void; source?: ExportSource } = $props()
  const summary = $derived(form.describe(session.set))
  const running = $derived(session.app.exportProgress !== null)
  const bounces = $derived(form.bounces(session.set))
  let asked = $state(false)
  let isOpen = true

  onMount(() => {
    choose(source ?? likelySource(session.set, session.live.transport.running))
    return () => (isOpen = false)
  })

  function choose(chosen: ExportSource): void {
    form.source = chosen
    // A length that was meant for a loop would cut a song or a performance short.
    if (form.isWhole) form.unit = 'natural'
    form.bounceChoice = null
  }

  // It stays open only if the save dialog was cancelled before anything began.
  let began = false
  $effect(() => {
    if (running) began = true
  })

  async function start(): Promise<void> {
    const { file, options } = form
    asked = true
    began = false
    if (file === 'midi') await session.request({ type: 'exportMidi', source: options.source })
    else if (!bounces) await session.request({ type: 'exportAudio', options })
    else
      await input
        .whileRecording(() => session.request({ type: 'bounce', options }))
        .catch((error) => session.fail(error))
    asked = false
    if (isOpen && (began || file === 'midi')) onclose()
  }
</script>

<Dialog title="Export" {onclose}>
  <fieldset disabled={running}>
    <div class="form">
      <label title="What to export">
        <span>Source</span>
        <select bind:value={() => JSON.stringify(form.source), (text) => choose(JSON.parse(text))}>
          {#each sourceGroups(session.set) as group (group.label)}
            <optgroup label={group.label}>
              {#each group.choices as choice, index (index)}
                <option value={JSON.stringify(choice.source)}>{choice.label}</option>
              {/each}
            </optgroup>
          {/each}
        </select>
      </label>
      <label title="The sound of the built-in instruments, or the notes and gestures for a DAW">
        <span>File type</span>
        <select bind:value={form.file}>
          <option value="wav">Audio (WAV)</option>
          <option value="midi">Standard MIDI File</option>
        </select>
      </label>
      {#if form.file === 'wav'}<WavFields />{/if}
    </div>
    {#if form.offersBounce(session.set)}<BounceFields />{/if}
  </fieldset>
  <p class="row muted" class:problem={!summary.possible} role="status">
    <Icon name={summary.possible ? 'info' : 'warning'} />{summary.text}
  </p>

  {#snippet footer()}
    {#if session.app.exportProgress !== null}
      <div class="spacer"><ExportProgress share={session.app.exportProgress} /></div>
      <button title="Close this. The export carries on" onclick={onclose}>Hide</button>
    {:else}
      <button title="Close without exporting" onclick={onclose}>Cancel</button>
      <button
        class="primary"
        title="Choose where to save it"
        disabled={!summary.possible || asked || (bounces && input.inUse)}
        onclick={start}
      >
        {bounces ? 'Bounce to' : 'Export'}
        {form.file === 'wav' ? 'WAV' : 'MIDI'}…
      </button>
    {/if}
  {/snippet}
</Dialog>

<style>
  p {
    margin-top: 14px;
  }
</style>
