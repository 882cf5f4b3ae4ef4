<script lang="ts">
  import { whyUnheard } from '../../core/model/set/reach'
  import { loopingLanes } from '../knobs/looping-lanes.svelte'
  import { carried } from '../library/carried-gesture.svelte'
  import { session } from '../state/session.svelte'
  import { workspace } from '../state/workspace.svelte'
  import Icon from '../ui/Icon.svelte'
  import { learn } from '../ui/learn.svelte'

  const DONE_MS = 20_000

  const step = $derived.by(() => {
    const { set, live } = session
    const keepsTurning = loopingLanes().some(
      ({ slot, lane }) => lane.settings.length && !whyUnheard(set, slot, lane),
    )
    if (!set.keepTurning) return 'switch'
    if (keepsTurning) return 'done'
    if (live.turning.offered.length > 0) return 'oneWay'
    return live.transport.running ? 'turn' : 'play'
  })

  const wouldCoverBar = $derived(learn.active || Boolean(session.app.song ?? carried.entry))

  function dismiss(): void {
    session.prefer({ hintsDismissed: true })
  }

  let hasLooped = false
  $effect(() => {
    // Once a knob has looped, its hint does not return after Stop, or in the next set.
    if (step !== 'done') return hasLooped ? dismiss() : undefined
    hasLooped = true
    const timer = setTimeout(dismiss, DONE_MS)
    return () => clearTimeout(timer)
  })
</script>

{#if workspace.tab === 'Knobs' && !wouldCoverBar}
  <aside class={step} aria-label="Hint">
    <p role="status">
      {#if step === 'switch'}
        <strong>Make a knob loop</strong> Switch on Keep turning.
      {:else if step === 'play'}
        <strong>Make a knob loop</strong> Press <kbd>Space</kbd> to play, then turn a knob there and back.
      {:else if step === 'turn'}
        <strong>Turn a knob there and back</strong> Here, or any knob on your controller.
      {:else if step === 'oneWay'}
        <strong>Turned one way, it stays</strong> Turn it there and back, and it loops.
      {:else}
        <strong>Now it keeps turning</strong> Turn it one way to stop it. <kbd>?</kbd> shows all keys.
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
  .switch,
  .done {
    --arrow: auto 34px -5px auto;
    position-anchor: --keep-turning;
    inset: auto anchor(center) anchor(top) auto;
    translate: 40px -10px;
  }
  .play,
  .turn,
  .oneWay {
    --arrow: auto auto -5px 34px;
    position-anchor: --first-knob;
    inset: auto auto anchor(top) anchor(center);
    translate: -40px -10px;
  }
</style>
