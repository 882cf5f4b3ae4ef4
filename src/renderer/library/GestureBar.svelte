<script lang="ts">
  import { carried } from './carried-gesture.svelte'

  const STEPS: Readonly<Record<string, number>> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }

  // Handled in the capture phase, ahead of the knobs and the shortcuts, which use the same keys.
  function onkeydowncapture(event: KeyboardEvent): void {
    const step = (event.target as Element).matches('[role=tab]') ? undefined : STEPS[event.key]
    if (event.key === 'Escape' && !event.shiftKey) carried.putBack()
    else if (step) carried.step(step)
    else return
    event.preventDefault()
    event.stopPropagation()
  }

  /** A drag cannot click, so it opens whichever tab it crosses. */
  function ondragenter({ target }: DragEvent): void {
    if (target instanceof HTMLElement && target.matches('[role=tab]')) target.click()
  }
</script>

<svelte:window {onkeydowncapture} {ondragenter} />

<section class="row banner carrying" aria-label="Carried gesture">
  <p class="spacer truncate" role="status">
    <strong>Put “{carried.entry?.name}” on a knob or a lane.</strong>
    <span class="muted">Drop it, click one, or use the arrows and Enter.</span>
  </p>
  <button class="small" title="Put it back (Esc)" onclick={() => carried.putBack()}>Cancel</button>
</section>

<style>
  strong {
    color: var(--info);
  }
  :global {
    main:has(.carrying) [data-takes-gesture] {
      outline: 1.5px dashed var(--info);
      outline-offset: -1px;
      cursor: copy;
      &:is(:hover, :focus-within, [data-gesture-over]) {
        outline: 3px solid var(--info);
      }
    }
  }
</style>
