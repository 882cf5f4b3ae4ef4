<script lang="ts">
  import type { Performance } from '../../core/model/events/performance'
  import { counted } from '../../core/util/text'
  import { session } from '../state/session.svelte'
  import Icon from '../ui/Icon.svelte'
  import InlineInput from '../ui/InlineInput.svelte'
  import { stopwatch } from '../ui/time-text'
  import Elapsed from './Elapsed.svelte'

  interface Props {
    performance: Performance
    recording: boolean
    onexport: () => void
  }
  const { performance, recording, onexport }: Props = $props()
  const { id, name, seconds, times } = $derived(performance)
  const replay = $derived(
    session.live.performance.playing?.id === id ? session.live.performance.playing : null,
  )
  let renaming = $state(false)

  function playOrStop(): void {
    if (recording) session.send({ type: 'performance.record', on: false })
    else session.send(replay ? { type: 'performance.stop' } : { type: 'performance.play', id })
  }

  function rename(text: string | null): void {
    renaming = false
    if (text?.trim()) session.send({ type: 'performance.rename', id, name: text.trim() })
  }
</script>

<li class="row">
  <button
    class="icon"
    class:primary={recording || replay}
    class:danger={recording}
    aria-label="{recording || replay ? 'Stop' : 'Replay'} {name}"
    title={recording ? 'End the recording' : replay ? 'Stop the replay' : 'Stop the loops and replay this'}
    onclick={playOrStop}
  >
    <Icon name={recording || replay ? 'stop' : 'play'} />
  </button>
  <div class="name truncate">
    {#if renaming}
      <InlineInput label="Name of the performance" value={name} ondone={rename} />
    {:else}
      <span title={name}>{name}</span>
    {/if}
  </div>
  <span class="muted numeric details">
    {#if recording}Recording{:else if replay}Playing <Elapsed since={replay.since} /> of{/if}
    {stopwatch(seconds)} · {counted(times.length, 'event')}
  </span>
  {#if !recording && performance.song}
    <button
      class="small"
      aria-label="Make {name} the song"
      title="The scenes that were launched in it replace the song. Undo brings that back"
      onclick={() => session.send({ type: 'song.fromPerformance', id })}
    >
      Make it the song
    </button>
  {/if}
  <button class="small" aria-label="Rename {name}" title="Give it a name" onclick={() => (renaming = true)}>
    Rename
  </button>
  <button class="small" aria-label="Export {name}" title="Export it as a WAV or MIDI file" onclick={onexport}>
    Export…
  </button>
  <button
    class="small"
    aria-label="Delete {name}"
    title="Delete it. Undo brings it back"
    onclick={() => session.send({ type: 'performance.delete', id })}
  >
    Delete
  </button>
</li>

<style>
  li {
    padding: 4px;
    border-bottom: 1px solid var(--line);
  }
  .name {
    flex: 1;
    padding: 3px;
    font-weight: 600;
  }
  .details {
    margin-right: 8px;
    white-space: nowrap;
  }
</style>
