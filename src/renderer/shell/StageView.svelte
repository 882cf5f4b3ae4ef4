<script lang="ts">
  import { innerHeight, innerWidth } from 'svelte/reactivity/window'
  import { slotLabel } from '../../core/model/set/slot'
  import NumberedKnob from '../knobs/NumberedKnob.svelte'
  import Position from './Position.svelte'
  import { isTaking, phaseColour } from '../slots/slot-text'
  import SlotRing from '../slots/SlotRing.svelte'
  import SlotState from '../slots/SlotState.svelte'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { workspace } from '../state/workspace.svelte'

  /** The window in which the knobs have their usual size. They grow with it, text and all. */
  const UNZOOMED = { width: 820, height: 520 }

  const zoom = $derived(
    Math.min(innerWidth.current! / UNZOOMED.width, innerHeight.current! / UNZOOMED.height),
  )
  const { transport, scenes, slots, midi, performance, turning } = $derived(session.live)
  // Only as many slots as are in use, so that each is as large as it can be.
  const lastUsed = $derived(
    Math.max(selection.number, slots.findLastIndex(({ phase }) => phase !== 'empty') + 1),
  )
  const columns = $derived(lastUsed <= 6 ? 2 : lastUsed <= 12 ? 3 : 4)
  const rows = $derived(Math.max(2, Math.ceil(lastUsed / columns)))
  const sceneName = (scene: number): string => session.set.scenes[scene - 1]?.name || String(scene)
</script>

<main aria-label="Stage view">
  <header class="row">
    <h1><Position /></h1>
    <p class="numeric">{transport.tempo.toFixed(1)} <small class="muted">BPM</small></p>
    <p class="spacer truncate">
      {#if scenes.current}<small class="muted">Scene</small> {sceneName(scenes.current)}{/if}
      {#if scenes.changed && !scenes.pending}<small class="muted">changed</small>{/if}
      {#if scenes.pending}<small class="muted">Next</small> {sceneName(scenes.pending)}{/if}
    </p>
    <div class="flags">
      {#if !transport.running}<span>Stopped</span>{/if}
      {#if midi.clock === 'lost'}<span>Clock lost</span>{/if}
      {#if performance.recordingSince !== null}<span>Recording the set</span>{/if}
      {#if turning.held}<span>Loop while held</span>{/if}
    </div>
    <button title="Back to the full window (Esc)" onclick={() => workspace.showStage(false)}>Leave</button>
  </header>
  <ul style:grid-template="repeat({rows}, 1fr) / repeat({columns}, 1fr)">
    {#each slots.slice(0, rows * columns) as status, index (index)}
      {@const number = index + 1}
      <li style:--tone={phaseColour(status)}>
        <button
          class:writing={isTaking(status.phase) || status.phase === 'overdubbing'}
          aria-current={number === selection.number}
          title="Select slot {number}"
          onclick={() => selection.choose(number)}
        >
          <span class="ring"><SlotRing {number} /></span>
          <strong class="truncate" class:muted={status.phase === 'empty'}>
            {slotLabel(session.set.slots[index]!, number)}
          </strong>
          <span class="state"><SlotState {number} /></span>
        </button>
      </li>
    {/each}
  </ul>
  <section aria-label="Knobs" style:zoom>
    {#each session.set.knobs.keys() as index (index)}<NumberedKnob number={index + 1} size={76} />{/each}
  </section>
</main>

<style>
  main {
    display: grid;
    grid-template: auto 1fr auto / minmax(0, 1fr);
    gap: 1.5vw;
    height: 100vh;
    padding: 1vw 2vw 2vw;
  }
  header {
    gap: 3vw;
    font-size: 5vw;
    font-weight: 600;
    white-space: nowrap;
  }
  h1 {
    min-width: 22vw;
    font-size: 9vw;
    line-height: 1;
  }
  small,
  .flags {
    font-size: 2.4vw;
  }
  .flags {
    display: grid;
    color: var(--warning);
  }
  header button {
    height: 2.4em;
    font-size: 1.5vw;
  }
  ul {
    display: grid;
    gap: 1vw;
  }
  section {
    display: grid;
    grid-template-columns: repeat(8, minmax(0, 1fr));
  }
  li {
    --tile: var(--surface);
    container-type: size;
  }
  li button {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    align-content: center;
    gap: 0 4cqw;
    width: 100%;
    height: 100%;
    padding: 0 4cqw;
    border-radius: 1.2vw;
    background: var(--tile);
    font-size: min(10.5cqw, 25cqh);
    line-height: 1.2;
    text-align: left;
  }
  li button:hover:enabled {
    background: var(--tile);
  }
  li .writing {
    --tile: color-mix(in srgb, var(--tone) 10%, var(--surface));
  }
  [aria-current='true'] {
    box-shadow: inset 0 0 0 0.4vw var(--text);
  }
  .ring {
    grid-row: span 2;
    height: min(24cqw, 70cqh);
  }
  .state {
    align-self: start;
    color: var(--tone);
    font-size: 0.74em;
    font-weight: 600;
    white-space: normal;
  }
  strong {
    align-self: end;
  }
</style>
