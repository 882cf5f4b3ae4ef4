<script lang="ts">
  import { untrack } from 'svelte'
  import { sceneLabel, type Scene } from '../../core/model/set/scene'
  import { cells } from '../grid/cells.svelte'
  import { keyNames } from '../keys/key-names'
  import { frameBeat } from '../state/frames'
  import { session } from '../state/session.svelte'
  import { openMenuBeside } from '../ui/context-menu'
  import { placeBeside, putCargo, takesDrops } from '../ui/drag-and-drop'
  import Icon from '../ui/Icon.svelte'
  import { numberedColour } from '../ui/lane-colours'
  import { learnable } from '../ui/learn.svelte'
  import Popover from '../ui/Popover.svelte'
  import { heldKnobs } from './held-knobs'
  import { countdown, describeScene } from './scene-text'
  import SceneMenu from './SceneMenu.svelte'

  const { scene, number, tabindex }: { scene: Scene; number: number; tabindex: number } = $props()

  const HOLD_MS = 600
  let card: HTMLElement
  let holdTimer: ReturnType<typeof setTimeout>
  /** The scene as it was when the press became a hold. */
  let beforeHold: Scene | undefined

  const status = $derived(session.live.scenes)
  const name = $derived(sceneLabel(session.set.scenes, number))
  const isCurrent = $derived(status.current === number)
  const isChanged = $derived(isCurrent && status.changed)
  const isHeld = $derived(status.held === number)
  const next = $derived(status.next?.scene === number ? status.next : null)
  // Counted again when the scene changes, and not with every other change to the set.
  const holds = $derived.by(() => {
    const stored = scene
    return untrack(() => describeScene(stored, heldKnobs(stored).length))
  })
  const wait = $derived(next && !isHeld ? countdown(next.beat - frameBeat(), session.set.signature) : '')
  const tooltip = $derived.by(() => {
    const plays = scene.slots.length > 0 ? `plays slots ${scene.slots.join(', ')}` : 'stops every slot'
    const change = isChanged ? ' Clips have been started or stopped since.' : ''
    return (
      `${name} ${plays}${holds.length > 0 ? ` with ${holds.join(', ')}` : ''}, from the next bar${number <= 8 ? keyNames(` (Alt+${number})`) : ''}.${change}\n` +
      'Hold it to store the knobs that you turn. Drag it into the song.'
    )
  })

  $effect(() => void (isCurrent && card.scrollIntoView({ block: 'nearest', inline: 'nearest' })))

  // One that is removed from under the pointer is never told that it has left.
  $effect(() => () => (cells.previewed = undefined))

  const launch = (): void => session.send({ type: 'scene.launch', scene: number })
  const hold = (on: boolean): void => session.send({ type: 'scene.hold', scene: number, on })
  const cancelHold = (): void => clearTimeout(holdTimer)

  function onpointerdown({ button, ctrlKey }: PointerEvent): void {
    beforeHold = undefined
    if (button !== 0 || ctrlKey || isHeld) return
    holdTimer = setTimeout(() => {
      beforeHold = scene
      if (!isCurrent) launch()
      hold(true)
    }, HOLD_MS)
  }

  /** A hold in which nothing was turned goes on after it, so that the same mouse can turn the knobs. */
  function onclick({ detail: clicks }: MouseEvent): void {
    cancelHold()
    if (beforeHold === scene && clicks > 0) return
    if (isHeld) hold(false)
    else launch()
  }
</script>

<li
  bind:this={card}
  class="tile"
  style:--colour={numberedColour(number - 1)}
  onpointerenter={() => (cells.previewed = scene)}
  onpointerleave={() => (cells.previewed = undefined)}
  {@attach takesDrops({
    scene: (moved, { after }) =>
      session.send({ type: 'scene.move', scene: moved, to: placeBeside(moved, number, after) }),
  })}
>
  <button
    class={['face', { next, held: isHeld }]}
    {tabindex}
    aria-label="Scene {scene.name || number}{isChanged ? ', changed' : ''}{status.pending === number
      ? ', next'
      : ''}"
    aria-current={isCurrent}
    title={tooltip}
    draggable="true"
    use:learnable={{ kind: 'scene', scene: number }}
    {onpointerdown}
    onpointerleave={cancelHold}
    {onclick}
    oncontextmenu={openMenuBeside}
    ondragstart={(event) => (cancelHold(), putCargo(event, 'scene', number))}
  >
    <strong class="truncate">{name}</strong>
    {#if holds.length > 0}
      <span class="holds small" class:covered={wait}>
        {#each holds as each (each)}<span>{each}</span>{/each}
      </span>
    {/if}
    {#if wait}<span class="small numeric">{wait}</span>{/if}
  </button>
  {#if isChanged}<span class="changed"></span>{/if}
  <Popover
    class="quiet icon small more"
    {tabindex}
    aria-label="Edit scene {scene.name || number}"
    title="What this scene holds"
  >
    {#snippet button()}<Icon name="down" />{/snippet}
    {#snippet children(close)}<SceneMenu {scene} {number} {close} />{/snippet}
  </Popover>
</li>

<style>
  li {
    min-width: 78px;
    max-width: 190px;
    height: 38px;
  }
  .face {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: center;
    gap: 0;
    padding: 0 16px 0 9px;
    line-height: 15px;
  }
  strong {
    font-weight: 600;
  }
  /* What has no room wraps out of sight. */
  .holds {
    display: flex;
    flex-wrap: wrap;
    height: 1lh;
    overflow: hidden;
  }
  .holds span + span::before {
    content: '·';
    margin: 0 3px;
  }
  /* The countdown takes the place of what it holds, which goes on deciding the card's width. */
  .covered {
    visibility: hidden;
  }
  .small {
    grid-area: 2 / 1;
    margin-right: -10px;
    color: var(--muted);
  }
  .face[aria-current='true'] {
    border-color: var(--text);
  }
  [aria-current='true'] .small {
    color: inherit;
  }
  .face.next {
    border: 1.5px dashed var(--accent);
  }
  .next:not([aria-current='true']) .small {
    color: var(--accent);
  }
  .face.held {
    border: 1.5px solid var(--danger);
  }
  /* In the corner, so that the cards keep their places. */
  .changed {
    position: absolute;
    inset: -3px auto auto -3px;
    width: 9px;
    height: 9px;
    border-radius: 50%;
    background: var(--warning);
  }
</style>
