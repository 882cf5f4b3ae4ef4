<script lang="ts">
  import { sceneLabel } from '../../core/model/set/scene'
  import { songBars } from '../../core/model/set/song'
  import { frameBeat } from '../state/frames'
  import { session } from '../state/session.svelte'
  import Playhead from '../timeline/Playhead.svelte'
  import { numberedColour } from '../ui/lane-colours'
  import { countdown } from './scene-text'
  import { frameSongBars } from './song-position'

  const { scenes, song, signature } = $derived(session.set)
  const { current, changed, next, held } = $derived(session.live.scenes)
  const { part, looped } = $derived(session.live.song)
  const played = $derived(frameSongBars())
</script>

<section aria-label="Scenes">
  <p>
    {#if current}
      <small class="muted">Scene</small>
      <strong class="truncate">{sceneLabel(scenes, current)}</strong>
      {#if changed && !next}<small class="muted">changed</small>{/if}
    {/if}
  </p>
  {#if held}
    <p class="held unless-tapped">
      <small>Storing knobs in</small>
      <strong class="truncate">{sceneLabel(scenes, held)}</strong>
    </p>
  {/if}
  {#if next}
    <p class="next">
      <small class="muted">Next</small>
      <strong class="truncate">
        {next.scene === null
          ? 'End'
          : played !== undefined && looped === part
            ? 'Again'
            : sceneLabel(scenes, next.scene)}
      </strong>
      <span class="numeric" role="timer">{countdown(next.beat - frameBeat(), signature)}</span>
    </p>
  {/if}
  {#if played !== undefined}
    <div class="song" aria-hidden="true">
      {#each song as { scene, bars }, index (index)}
        <span class:now={part === index + 1} style:flex={bars} style:--colour={numberedColour(scene - 1)}
        ></span>
      {/each}
      <Playhead across={played / songBars(song)} />
    </div>
  {/if}
</section>

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 2fr) minmax(0, 3fr);
    grid-template-rows: 1.2em;
    gap: 0.6vw 3vw;
    font-size: 5vw;
    line-height: 1.2;
    white-space: nowrap;
  }
  p {
    display: flex;
    align-items: baseline;
    gap: 1.2vw;
  }
  small {
    font-size: 2.4vw;
    font-weight: 600;
  }
  .held {
    z-index: 1;
    grid-area: 1 / 2;
    background: var(--bg);
    color: var(--danger);
  }
  .next {
    grid-area: 1 / 2;
    color: var(--accent);
  }
  [role='timer'] {
    margin-left: auto;
    font-weight: 600;
  }
  .song {
    position: relative;
    display: flex;
    grid-area: 2 / 1 / 3 / -1;
    height: 1.4vw;
    container-type: size;
  }
  .song span {
    border-right: 3px solid var(--bg);
    background: color-mix(in srgb, var(--colour) 30%, var(--bg));
  }
  .song .now {
    background: var(--colour);
  }
  .song :global(.playhead) {
    scale: 1 1.3;
    width: 0.4vw;
  }
</style>
