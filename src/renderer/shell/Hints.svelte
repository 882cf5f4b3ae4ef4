<script lang="ts">
  import { isTaking } from '../slots/slot-text'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { workspace } from '../state/workspace.svelte'
  import Icon from '../ui/Icon.svelte'

  const DONE_MS = 15_000
  let hasRecorded = $state(false)

  const step = $derived.by(() => {
    const { phase } = selection.status
    const { pattern } = selection.slot
    if (isTaking(phase)) return pattern?.lanes.length ? 'close' : 'turn'
    if (hasRecorded) return 'done'
    return session.live.slots.some((slot) => slot.phase === 'empty') ? 'record' : null
  })

  function dismiss(): void {
    session.prefer({ hintsDismissed: true })
  }

  $effect(() => {
    if (step === 'close') hasRecorded = true
    if (step !== 'done') return
    const timer = setTimeout(dismiss, DONE_MS)
    return () => clearTimeout(timer)
  })
</script>

{#if step && workspace.tab === 'Knobs'}
  <aside class={step} aria-label="Hint">
    <p role="status">
      {#if step === 'record'}
        <strong>Make your own loop</strong> 1 of 3: Click Record.
      {:else if step === 'turn'}
        <strong>Make your own loop</strong> 2 of 3: Turn a knob, here or on your controller.
      {:else if step === 'close'}
        <strong>Make your own loop</strong> 3 of 3: Press <kbd>R</kbd> or click Rec to close the loop.
      {:else}
        <strong>Now it keeps turning</strong> <kbd>O</kbd> overdubs, and <kbd>?</kbd> shows all keys.
      {/if}
    </p>
    <button class="icon small" aria-label="Hide the hints" title="Hide the hints" onclick={dismiss}>
      <Icon name="close" />
    </button>
  </aside>
{/if}

<style>
  aside {
    position: fixed;
    display: flex;
    align-items: start;
    gap: 8px;
    padding: 8px 6px 9px 12px;
    border-radius: 10px;
    background: var(--info);
    color: var(--on-colour);
    box-shadow: var(--shadow);
    pointer-events: none;
  }
  aside::before {
    content: '';
    position: absolute;
    inset: var(--arrow);
    width: 12px;
    height: 12px;
    rotate: 45deg;
    background: inherit;
  }
  p {
    flex: 1;
  }
  strong {
    display: block;
  }
  button {
    --hover: #8884;
    background: none;
    color: inherit;
    pointer-events: auto;
  }
  .record {
    --arrow: -5px 34px auto auto;
    position-anchor: --first-empty-slot;
    inset: anchor(bottom) anchor(right) auto auto;
    width: calc(var(--sidebar-width) - 28px);
    margin: 10px 0;
    position-try-fallbacks: flip-block;
  }
  .turn {
    --arrow: auto auto -5px 34px;
    position-anchor: --first-knob;
    inset: auto auto anchor(top) anchor(center);
    translate: -40px -10px;
  }
  .close,
  .done {
    --arrow: -5px auto auto 34px;
    position-anchor: --record-button;
    inset: anchor(bottom) auto auto anchor(center);
    translate: -40px 10px;
  }
  .done {
    translate: 30px 10px;
  }
</style>
