<script lang="ts">
  import { innerHeight, innerWidth } from 'svelte/reactivity/window'
  import { clipLabel, clipNumbers } from '../../core/model/set/clips'
  import { slotLabel } from '../../core/model/set/slot'
  import { MORPH_CHANNEL } from '../../core/model/sound/macro-channels'
  import NumberedKnob from '../knobs/NumberedKnob.svelte'
  import Position from './Position.svelte'
  import StageScenes from '../scenes/StageScenes.svelte'
  import ScriptScreen from '../script/ScriptScreen.svelte'
  import { slotRows } from '../slots/slot-rows.svelte'
  import { isTaking, phaseColour } from '../slots/slot-text'
  import SlotRing from '../slots/SlotRing.svelte'
  import SlotState from '../slots/SlotState.svelte'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { workspace } from '../state/workspace.svelte'
  import Knob from '../ui/Knob.svelte'

  /** The window in which the knobs have their usual size. They grow with it, text and all. */
  const UNZOOMED = { width: 820, height: 520 }

  const zoom = $derived(
    Math.min(innerWidth.current! / UNZOOMED.width, innerHeight.current! / UNZOOMED.height),
  )
  const { transport, slots, midi, performance, turning, screen, history } = $derived(session.live)
  // Only the slots that are in use, so that each is as large as it can be.
  const { numbers } = $derived(slotRows)
  const columns = $derived(numbers.length <= 4 ? 2 : numbers.length <= 6 ? 3 : 4)
  const rows = $derived(Math.max(2, Math.ceil(numbers.length / columns)))
</script>

<main aria-label="Stage view">
  <header class="row">
    <h1><Position /></h1>
    <div class="spacer tempo">
      <p class="numeric">{transport.tempo.toFixed(1)} <small class="muted">BPM</small></p>
      <p class="muted truncate modes">
        Keep turning {session.set.keepTurning ? 'on' : 'off'}{history.undo ? ` · Undo: ${history.undo}` : ''}
      </p>
    </div>
    <div class="flags">
      {#if !transport.running}<span>Stopped</span>{/if}
      {#if midi.clock === 'lost'}<span>Clock lost</span>{/if}
      {#if performance.recordingSince !== null}<span>Recording performance</span>{/if}
      {#if turning.held}<span>Loop while held</span>{/if}
    </div>
    {#if screen}
      <button
        aria-pressed={workspace.screenOnStage}
        title="Show the script’s screen in place of the slots"
        onclick={() => (workspace.screenOnStage = !workspace.screenOnStage)}
      >
        Screen
      </button>
    {/if}
    <button title="Back to the full window (Esc)" onclick={() => workspace.showStage(false)}>Leave</button>
  </header>
  {#if session.set.scenes.length > 0}<StageScenes />{/if}
  {#if screen && workspace.screenOnStage}
    <div class="screen"><ScriptScreen /></div>
  {:else}
    <ul style:grid-template="repeat({rows}, 1fr) / repeat({columns}, 1fr)">
      {#each numbers as number (number)}
        {@const slot = session.set.slots[number - 1]!}
        {@const status = slots[number - 1]!}
        {@const armedClip = status.phase === 'armed' ? status.nextClip : null}
        <li style:--tone={phaseColour(status)}>
          <button
            class:writing={isTaking(status.phase) || status.phase === 'overdubbing'}
            aria-current={number === selection.number}
            title="Select slot {number}"
            onclick={() => selection.choose(number)}
          >
            <span class="ring"><SlotRing {number} /></span>
            <span class="words">
              <strong class="truncate" class:muted={status.phase === 'empty'}>
                {slotLabel(slot, number)}
              </strong>
              {#if armedClip || clipNumbers(slot).length > 1}
                <span class="clip truncate">{clipLabel(slot, armedClip ?? slot.clip)}</span>
              {/if}
              <span class="state"><SlotState {number} /></span>
            </span>
          </button>
        </li>
      {/each}
    </ul>
  {/if}
  <section aria-label="Knobs" style:zoom>
    {#each session.set.knobs.keys() as index (index)}<NumberedKnob number={index + 1} size={76} />{/each}
    {#if session.set.morph}<Knob target={{ kind: 'channel', name: MORPH_CHANNEL }} size={76} />{/if}
  </section>
</main>

<style>
  main {
    display: flex;
    flex-direction: column;
    gap: 1.2vw;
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
    font-size: 7vw;
    line-height: 1;
  }
  .tempo {
    min-width: 0;
    line-height: 1.1;
  }
  .modes {
    font-size: 1.6vw;
    line-height: 1.3;
  }
  small,
  .flags {
    font-size: 2.4vw;
  }
  .flags {
    display: grid;
    color: var(--warning);
    line-height: 1.2;
  }
  header button {
    height: 2.4em;
    font-size: 1.5vw;
  }
  .screen,
  ul {
    min-height: 0;
    display: grid;
    flex: 1;
    gap: 1vw;
  }
  section {
    display: grid;
    grid-auto-columns: minmax(0, 1fr);
    grid-auto-flow: column;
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
    font-size: min(9.5cqw, 27cqh);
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
    height: min(24cqw, 70cqh);
  }
  .state {
    color: var(--tone);
    font-size: 0.74em;
    font-weight: 600;
    white-space: normal;
  }
  .clip {
    font-size: 0.74em;
  }
  .words {
    display: grid;
  }
  /* A low tile has no room for three lines. */
  @container (aspect-ratio > 3.6) {
    .words {
      grid-template-columns: minmax(0, auto) minmax(0, 1fr);
      align-items: baseline;
      column-gap: 3cqw;
    }
    .state {
      grid-column: 1 / -1;
    }
  }
</style>
