<script lang="ts">
  import { counted } from '../../core/util/text'
  import type { SongChoice, SongOffer } from '../../preload/api'
  import { session } from '../state/session.svelte'
  import { workspace } from '../state/workspace.svelte'
  import IconButton from '../ui/IconButton.svelte'
  import SongDialog from './SongDialog.svelte'

  const { song }: { song: SongOffer } = $props()

  let choosing = $state(false)
  const { opened } = $derived(song)

  function open(choice: SongChoice): void {
    choosing = false
    void session.request({ type: 'openSong', choice })
  }

  function close(): void {
    void session.request({ type: 'closeSongOffer' })
  }

  function describe({ parts, timing }: SongChoice): string {
    const how = parts
      ? `is in ${counted(parts.length, 'slot')}`
      : song.parts.length > 1
        ? 'is merged'
        : 'is open'
    if (song.tempoChanges === 0) return `${how}.`
    const changes = counted(song.tempoChanges, 'tempo change')
    return timing === 'beats'
      ? `${how}, synced, without its ${changes}.`
      : `${how}, free, with its ${changes}.`
  }

  // Stage view hides this part of the window, and would hide the dialog with it.
  $effect.pre(() => void (opened || workspace.showStage(false)))
</script>

{#if opened}
  <section class="row banner" aria-label="Opened song">
    <p class="spacer truncate" role="status" title="{song.name} {describe(opened)}">
      <strong class="truncate">{song.name}</strong>
      <span class="truncate">{describe(opened)}</span>
    </p>
    {#if song.tempoChanges > 0}
      {@const isFree = opened.timing === 'seconds'}
      <button
        class="small"
        title={isFree
          ? 'Keep its beats, so that it follows the set’s tempo'
          : 'Keep its seconds, as it was played'}
        onclick={() => open({ ...opened, timing: isFree ? 'beats' : 'seconds' })}
      >
        {isFree ? 'Use beats' : 'Use seconds'}
      </button>
    {/if}
    {#if opened.parts}
      <button
        class="small"
        title="Merge its parts into one slot. Drums keep one of their own"
        onclick={() => open({ ...opened, parts: null })}
      >
        Merge
      </button>
    {/if}
    {#if song.parts.length > 1}
      <button class="small" title="Choose which parts get a slot" onclick={() => (choosing = true)}>
        Parts…
      </button>
    {/if}
    <IconButton icon="close" label="Keep it as it is" onclick={close} />
  </section>
{/if}
{#if choosing || !opened}
  {#key song.id}
    <SongDialog {song} onopen={open} onclose={() => (opened ? (choosing = false) : close())} />
  {/key}
{/if}

<style>
  section {
    padding-right: 12px;
  }
  p {
    display: flex;
    gap: 4px;
  }
  strong {
    flex: none;
    max-width: 35%;
  }
</style>
