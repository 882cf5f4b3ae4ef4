<script lang="ts">
  import { describeTarget } from '../../core/midi/mapping/labels'
  import { isAction, knobTargets } from '../../core/midi/mapping/targets'
  import type { MappingTarget } from '../../core/model/set/mapping'
  import { session } from '../state/session.svelte'
  import MappingTargetPicker from './MappingTargetPicker.svelte'

  let target = $state.raw<MappingTarget>({ kind: 'slot', action: 'footswitch', slot: null })
  const learning = $derived(session.live.midi.learning)
  const waiting = $derived(learning[0])

  function learn(targets: MappingTarget[]): void {
    session.send({ type: 'midi.learn', targets })
  }
</script>

<!-- The two buttons stay in place as they change, so that the keyboard's focus does too. -->
<div class="row">
  {#if !waiting}<MappingTargetPicker {target} small onchange={(chosen) => (target = chosen)} />{/if}
  <button
    class="small"
    title={waiting ? 'Stop waiting for a control' : 'Tie this to the next control that you move'}
    onclick={() => learn(waiting ? [] : [target])}
  >
    {waiting ? 'Cancel' : 'Learn this'}
  </button>
  <p class="spacer truncate" role="status">
    {#if waiting}
      {isAction(waiting) ? 'Press a button or pedal' : 'Turn a knob'} for {describeTarget(
        waiting,
      )}{learning.length > 1 ? `, then ${learning.length - 1} more` : ''}
    {/if}
  </p>
  <button
    class="small"
    title="Turn eight knobs in order, one for each knob on screen"
    onclick={() => learn(knobTargets(session.set))}
  >
    Quick assign
  </button>
</div>

<style>
  p {
    color: var(--learn);
    font-weight: 600;
  }
</style>
