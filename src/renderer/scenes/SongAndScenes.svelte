<script lang="ts">
  import { firstMorph } from '../../core/model/macros/morph'
  import { session } from '../state/session.svelte'
  import { workspace } from '../state/workspace.svelte'
  import ActionButton from '../ui/ActionButton.svelte'
  import { globalAction } from '../ui/learn.svelte'
  import MorphFader from './MorphFader.svelte'
  import { describeSong } from './scene-text'
  import Scenes from './Scenes.svelte'
  import Song from './Song.svelte'

  const { scenes, song, morph } = $derived(session.set)
  const held = $derived(session.live.scenes.held)
  const following = $derived(session.live.song.following)
  const wasLeft = $derived(session.live.transport.running && session.live.song.part !== null)
  const hasSong = $derived(song.length > 0)
  // It comes and goes with the song, and in between the button decides.
  let showsSong = $derived(hasSong)

  $effect(() => session.replaced.listen(() => (showsSong = hasSong)))
</script>

<section aria-label="Song and scenes">
  {#if showsSong && scenes.length > 0}
    <div class="row head song">
      <h2>Song</h2>
      <span class="spacer muted small">{hasSong ? describeSong(session.set) : ''}</span>
      {#if hasSong}
        <ActionButton
          class="small"
          aria-pressed={following}
          title={following
            ? 'The song launches the scenes. Click to leave it'
            : 'Let the song launch the scenes'}
          action={globalAction('followSong')}
        >
          {following ? 'Following' : wasLeft ? 'Back to the song' : 'Follow'}
        </ActionButton>
      {/if}
    </div>
    <div class="row body"><Song /></div>
  {/if}
  <div class="row head">
    <h2 class="spacer">Scenes</h2>
    {#if scenes.length > 0}
      <button
        class="quiet small toggle"
        aria-pressed={showsSong}
        title="Show the song: scenes in a row, which play by themselves"
        onclick={() => (showsSong = !showsSong)}
      >
        Song
      </button>
    {/if}
    {#if scenes.length > 1 || morph}
      <button
        class="quiet small toggle"
        aria-pressed={morph !== null}
        title="A fader that moves between the values of two scenes"
        onclick={() => session.send({ type: 'scene.morph', morph: morph ? null : firstMorph(scenes) })}
      >
        Morph
      </button>
    {/if}
    {#if held}
      <div class="row holding unless-tapped">
        <strong class="spacer" role="status">Turn knobs to store them</strong>
        <button
          class="small primary danger"
          title="Let go of the scene (Esc)"
          onclick={() => session.send({ type: 'scene.hold', scene: held, on: false })}
        >
          Done
        </button>
      </div>
    {/if}
  </div>
  <div class="row body">
    <Scenes />
    {#if morph && !workspace.stage}<MorphFader {morph} />{/if}
  </div>
</section>

<style>
  section {
    display: grid;
    grid-area: scenes;
    grid-template-columns: var(--sidebar-width) minmax(0, 1fr);
    padding: 1px 0;
    border-bottom: 1px solid var(--line);
  }
  .head {
    position: relative;
    gap: 4px;
    min-height: 32px;
    padding: 0 9px 0 16px;
  }
  .song {
    gap: 8px;
    padding-top: 14px;
  }
  h2 {
    color: var(--muted);
    font-weight: 400;
  }
  .toggle {
    --tone: var(--raised);
    --on-colour: var(--text);
    font-weight: 500;
  }
  .body {
    gap: 16px;
    padding: 0 12px 0 8px;
  }
  .holding {
    position: absolute;
    inset: 0;
    padding: inherit;
    background: var(--bg);
    color: var(--danger);
  }
  /* A scene and its parts of the song share a colour. */
  section :global(.tile > .face) {
    background-image: linear-gradient(90deg, var(--colour) 3px, transparent 0);
    background-origin: border-box;
  }
  section :global(.tile > .face[aria-current='true']) {
    background-color: color-mix(in srgb, var(--colour) 20%, var(--raised));
  }
  section :global(.tile[data-dropping]) {
    border-radius: 2px;
    box-shadow: -4px 0 var(--info);
  }
  section :global(.tile[data-dropping='after']) {
    box-shadow: 4px 0 var(--info);
  }
</style>
