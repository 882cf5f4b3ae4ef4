<script lang="ts">
  import type { ControlTarget } from '../../core/model/pattern/target'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import Icon from '../ui/Icon.svelte'
  import Popover from '../ui/Popover.svelte'
  import TargetPicker from '../ui/TargetPicker.svelte'
  import { toolbox } from './edit/tools.svelte'
  import { folding } from './folding.svelte'
  import { viewport } from './viewport.svelte'

  let target = $state.raw(session.set.knobs[0]!)

  function add(close: () => void, control?: ControlTarget): void {
    session.send({ type: 'lane.add', ...selection.cell, target: control })
    toolbox.tool = 'draw'
    folding.enlarged = null
    close()
  }
</script>

<Popover class="quiet small" disabled={viewport.taking} title="Add an empty lane to draw in">
  {#snippet button()}<Icon name="plus" /> Add lane{/snippet}
  {#snippet children(close)}
    <div class="form">
      <button onclick={() => add(close)}>Add a lane of notes</button>
      <hr />
      <TargetPicker label="Control" bind:target />
      <button onclick={() => add(close, target)}>Add a curve</button>
    </div>
  {/snippet}
</Popover>
