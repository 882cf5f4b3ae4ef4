<script lang="ts">
  import type { Component } from 'svelte'
  import { SvelteSet } from 'svelte/reactivity'
  import { innerHeight } from 'svelte/reactivity/window'
  import { clamp, modulo } from '../../core/util/numbers'
  import PianoKeys from '../keys/PianoKeys.svelte'
  import KeepTurning from '../knobs/KeepTurning.svelte'
  import KnobsTab from '../knobs/KnobsTab.svelte'
  import { session } from '../state/session.svelte'
  import { workspace, type TabName } from '../state/workspace.svelte'
  import { followDrag } from '../ui/drag'
  import { learn } from '../ui/learn.svelte'
  import Hints from './Hints.svelte'

  // A tab's code is loaded when it is first shown, which keeps the start quick.
  const LAZY_TABS: Partial<Record<TabName, () => Promise<{ default: Component }>>> = {
    Sound: () => import('../sound/SoundTab.svelte'),
    Mixer: () => import('../mixer/MixerTab.svelte'),
    MIDI: () => import('../midi/MidiTab.svelte'),
    Library: () => import('../library/LibraryTab.svelte'),
    Performances: () => import('../export/PerformancesTab.svelte'),
  }
  const TABS: readonly TabName[] = ['Knobs', 'Sound', 'Mixer', 'Script', 'MIDI', 'Library', 'Performances']
  /** These are as tall as what they hold. The others stretch to the height that they are given. */
  const FITTED: readonly TabName[] = ['Sound', 'MIDI', 'Performances']
  const MIN_HEIGHT = 176
  const ROOM_ABOVE = 290
  const KEY_PIXELS = 24

  const opened = new SvelteSet<TabName>()
  /** The knobs and the mixer need less room than the other tabs, so each kind keeps its own height. */
  const dragged = $state<{ knobs?: number; mixer?: number; others?: number }>({})

  const windowHeight = $derived(innerHeight.current ?? 0)
  const kind = $derived(workspace.tab === 'Knobs' ? 'knobs' : workspace.tab === 'Mixer' ? 'mixer' : 'others')
  const usualHeight = $derived(
    {
      knobs: Math.min(204, windowHeight * 0.23),
      mixer: clamp(windowHeight * 0.26, 216, 240),
      others: Math.min(340, windowHeight * 0.39),
    }[kind],
  )
  const maxHeight = $derived(Math.max(MIN_HEIGHT, windowHeight - ROOM_ABOVE))
  const allowed = $derived(Math.round(clamp(dragged[kind] ?? usualHeight, MIN_HEIGHT, maxHeight)))
  const fits = $derived(FITTED.includes(workspace.tab) && dragged[kind] === undefined)
  let height = $state(0)
  let isPointedAt = false
  /** Under the pointer a tab does not shrink, or its buttons would run away as its pages change. */
  let tallest = $derived(workspace.tab && MIN_HEIGHT)

  $effect(() => void opened.add(workspace.tab))

  function onresize(measured: number): void {
    height = measured
    if (fits && isPointedAt) tallest = Math.max(tallest, measured)
  }

  function point(isInside: boolean): void {
    isPointedAt = isInside
    tallest = isInside ? height : MIN_HEIGHT
  }

  function dragEdge(start: PointerEvent): void {
    const from = height
    followDrag(start, (event) => (dragged[kind] = from + start.clientY - event.clientY))
  }

  function nudgeEdge(event: KeyboardEvent): void {
    const step = { ArrowUp: KEY_PIXELS, ArrowDown: -KEY_PIXELS }[event.key]
    if (!step) return
    dragged[kind] = height + step
    event.preventDefault()
  }

  function stepThroughTabs(event: KeyboardEvent): void {
    const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key]
    if (!step) return
    workspace.tab = TABS[modulo(TABS.indexOf(workspace.tab) + step, TABS.length)]!
    document.getElementById(`tab-${workspace.tab}`)?.focus()
  }
</script>

<section
  aria-label="Tabs"
  class:filling={workspace.panelFillsWindow}
  class:fits
  style={fits
    ? `min-height: ${Math.min(tallest, allowed)}px; max-height: ${allowed}px`
    : `height: ${allowed}px`}
  onpointerenter={() => point(true)}
  onpointerleave={() => point(false)}
  bind:offsetHeight={null, onresize}
>
  <div
    class="edge"
    role="slider"
    tabindex="0"
    hidden={workspace.panelFillsWindow}
    aria-label="Height of the tabs"
    aria-orientation="vertical"
    aria-valuemin={MIN_HEIGHT}
    aria-valuemax={maxHeight}
    aria-valuenow={height}
    title="Drag to resize"
    onpointerdown={dragEdge}
    onkeydown={nudgeEdge}
    ondblclick={() => (dragged[kind] = undefined)}
  ></div>
  <div class="row bar">
    <div role="tablist" aria-label="Tabs">
      {#each TABS as tab (tab)}
        {@const selected = tab === workspace.tab}
        <button
          id="tab-{tab}"
          role="tab"
          class="quiet"
          aria-selected={selected}
          aria-controls="panel-{tab}"
          tabindex={selected ? 0 : -1}
          onclick={() => (workspace.tab = tab)}
          onkeydown={stepThroughTabs}
        >
          {tab}
        </button>
      {/each}
    </div>
    <div class="spacer">
      {#if !session.app.preferences.hintsDismissed}<Hints />{/if}
    </div>
    <PianoKeys />
    <KeepTurning />
    <button
      style:--tone="var(--learn)"
      aria-pressed={learn.active}
      title="Tie your controller’s knobs and buttons to the window’s (L)"
      onclick={() => learn.toggle()}
    >
      Learn
    </button>
  </div>
  {#each TABS as tab (tab)}
    <div id="panel-{tab}" role="tabpanel" aria-labelledby="tab-{tab}" hidden={tab !== workspace.tab}>
      {#if tab === 'Knobs'}
        {#if workspace.tab === tab && !workspace.stage}<KnobsTab />{/if}
      {:else if opened.has(tab) && tab === 'Script'}
        {#await import('../script/ScriptTab.svelte') then { default: ScriptTab }}
          <ScriptTab bind:expanded={workspace.scriptExpanded} />
        {/await}
      {:else if tab === 'Mixer' ? workspace.tab === tab && !workspace.stage : opened.has(tab)}
        {#await LAZY_TABS[tab]!() then { default: Tab }}<Tab />{/await}
      {/if}
    </div>
  {/each}
</section>

<style>
  section {
    position: relative;
    display: flex;
    flex: none;
    flex-direction: column;
    border-top: 1px solid var(--line);
    background: var(--panel);
  }
  .filling {
    flex: 1;
  }
  .edge {
    position: absolute;
    inset: -5px 0 auto;
    height: 9px;
    outline-offset: -2px;
    cursor: row-resize;
  }
  .edge::after {
    content: '';
    position: absolute;
    inset: 3px calc(50% - 20px);
    border-radius: 2px;
    background: var(--hover);
  }
  .bar {
    padding: 7px 16px 5px 8px;
    gap: 12px;
  }
  .spacer {
    min-width: 0;
  }
  [role='tablist'] {
    display: flex;
  }
  [role='tab'] {
    position: relative;
    padding: 0 8px;
  }
  [aria-selected='true'] {
    color: var(--text);
    font-weight: 600;
  }
  [aria-selected='true']::after {
    content: '';
    position: absolute;
    inset: auto 8px 0;
    height: 2px;
    background: var(--text);
  }
  [role='tabpanel'] {
    flex: 1;
    min-height: 0;
    padding: 0 16px 8px;
    overflow: auto;
  }
  .fits > [role='tabpanel'] {
    display: grid;
    flex: auto;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
  }
  @media (width < 1120px) {
    .bar {
      gap: 4px;
      padding-right: 8px;
    }
    .bar > :global(button),
    [role='tab'] {
      padding: 0 6px;
    }
  }
</style>
