<script lang="ts">
  import { describeTarget } from '../../core/midi/mapping/labels'
  import { isPressed, knobTargets } from '../../core/midi/mapping/targets'
  import type { MappingTarget } from '../../core/model/set/mapping'
  import { withOwnName } from './mapping-text'
  import { session } from '../state/session.svelte'
  import { learn } from '../ui/learn.svelte'
  import MappingTargetPicker from './MappingTargetPicker.svelte'

  let target = $state.raw<MappingTarget>({ kind: 'slot', action: 'footswitch', slot: null })
  const { learning, ports } = $derived(session.live.midi)
  const waiting = $derived(learning[0])

  function waitFor(targets: MappingTarget[]): void {
    session.send({ type: 'midi.learn', targets })
  }
</script>

<!-- Learn and Cancel are one button, so that it keeps the keyboard's focus when it changes. -->
<section class="row" class:banner={learn.active} aria-label={learn.active ? 'Learn mode' : 'New mapping'}>
  {#if !waiting}<MappingTargetPicker {target} small onchange={(chosen) => (target = chosen)} />{/if}
  <button
    class="small"
    title={waiting ? 'Stop waiting for a control' : 'Tie this to the next control that you move'}
    onclick={() => waitFor(waiting ? [] : [target])}
  >
    {waiting ? 'Cancel' : 'Learn this'}
  </button>
  <p class="spacer" role="status">
    {#if ports.unavailable}
      There is no MIDI system, so there is no controller to learn from.
    {:else if waiting}
      {isPressed(waiting) ? 'Press a button or pedal' : 'Turn a knob'} for {withOwnName(
        describeTarget(waiting, session.declared),
        waiting,
      )}{learning.length > 1 ? `, then ${learning.length - 1} more` : ''}
    {:else if learn.active}
      Click anything outlined, then move a control. Delete forgets it.
    {/if}
  </p>
  <button
    class="small"
    title="Turn eight knobs in order, one for each knob on screen"
    onclick={() => waitFor(knobTargets(session.set))}
  >
    Quick assign
  </button>
  {#if learn.active}
    <button class="small primary" title="Leave Learn mode (Esc)" onclick={() => learn.toggle()}>Done</button>
  {/if}
</section>

<style>
  .banner {
    --tone: var(--learn);
  }
  p {
    color: var(--learn);
    font-weight: 600;
  }
</style>
