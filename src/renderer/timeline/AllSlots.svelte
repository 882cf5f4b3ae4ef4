<script lang="ts">
  import { spanLength } from '../../core/model/pattern/pattern'
  import { isTaking } from '../slots/slot-text'
  import { frameBeat } from '../state/frames'
  import { session } from '../state/session.svelte'
  import { formatPosition } from '../ui/time-text'
  import { gridFor } from './grid'
  import { pageBars } from './pages'
  import Playhead from './Playhead.svelte'
  import Rows from './Rows.svelte'
  import RulerLabels from './RulerLabels.svelte'
  import SlotOverview from './SlotOverview.svelte'
  import { fractionAcross } from './spans'
  import { viewport } from './viewport.svelte'

  let width = $state(800)

  const used = $derived(
    session.set.slots.flatMap(({ pattern }, index) => (pattern ? { pattern, number: index + 1 } : [])),
  )
  const { running, tempo } = $derived(session.live.transport)
  // A take that grows would stretch the page under all the others.
  const loops = $derived(session.set.slots.filter((_, index) => !isTaking(session.live.slots[index]!.phase)))
  const length = $derived(pageBars(loops, viewport.bar, tempo) * viewport.bar)
  const page = $derived(running ? Math.max(0, Math.floor(frameBeat() / length)) : 0)
  const view = $derived({ start: page * length, end: (page + 1) * length })
  const across = $derived(fractionAcross(view, frameBeat()))
  const grid = $derived(gridFor('beats', viewport.bar, view.start, Math.max(1, width) / spanLength(view)))
</script>

{#if used.length > 0}
  <div
    class="ruler"
    role="img"
    aria-label="Bars {view.start / viewport.bar + 1} to {view.end / viewport.bar}"
    bind:clientWidth={width}
  >
    <RulerLabels {view} {grid} describe={(beat) => formatPosition(beat, 'beats', session.set.signature)} />
  </div>
  <Rows items={used} keyOf={({ number }) => number} lowest={42} tallest={140}>
    {#snippet row({ number, pattern })}
      <SlotOverview {number} {pattern} {view} {grid}>
        {#if running}<Playhead {across} />{/if}
      </SlotOverview>
    {/snippet}
  </Rows>
{:else}
  <div class="empty-state">
    <h3>No loops yet</h3>
    <p>Every slot that you record into appears here.</p>
  </div>
{/if}

<style>
  .ruler {
    flex: none;
    height: 16px;
    margin: 0 var(--gutter) 0 var(--header-width);
    contain: strict;
  }
</style>
