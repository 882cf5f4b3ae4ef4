<script lang="ts">
  import { whyUnheard } from '../../core/model/set/reach'
  import { loopingLanes } from '../knobs/looping-lanes.svelte'
  import { carried } from '../library/carried-gesture.svelte'
  import { session } from '../state/session.svelte'
  import { workspace } from '../state/workspace.svelte'
  import IconButton from '../ui/IconButton.svelte'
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

  /** A knob is being chosen for something else. */
  const isBusy = $derived(learn.active || Boolean(carried.entry))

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

<aside class="row" aria-label="Hint" hidden={workspace.tab !== 'Knobs' || isBusy}>
  <p role="status">
    {#if step === 'switch'}
      <strong>Make a knob loop</strong> Switch on Keep turning.
    {:else if step === 'play'}
      <strong>Make a knob loop</strong> Press Space, then turn it there and back.
    {:else if step === 'turn'}
      <strong>Turn a knob there and back</strong> Below, or any knob on your controller.
    {:else if step === 'oneWay'}
      <strong>Turned one way, it stays</strong> Turn it there and back, and it loops.
    {:else}
      <strong>Now it keeps turning</strong> One way stops it. Its menu layers and blends.
    {/if}
  </p>
  <IconButton icon="close" label="Hide the hints" onclick={dismiss} />
</aside>

<style>
  /* It lies in the free part of the tabs' bar, so it covers nothing and moves nothing. */
  aside {
    gap: 2px;
    width: fit-content;
    max-width: 100%;
    height: 34px;
    margin: -3px auto;
    padding: 0 2px 0 10px;
    border-radius: 8px;
    background: var(--info);
    color: var(--on-colour);
  }
  p {
    overflow: hidden;
    font-size: 12px;
    line-height: 15px;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  strong {
    display: block;
  }
  aside > :global(button) {
    --hover: #8884;
    --muted: var(--on-colour);
    --text: var(--on-colour);
  }
</style>
