<script lang="ts">
  import type { Signature } from '../../core/model/set/set'
  import { counted } from '../../core/util/text'
  import { session } from '../state/session.svelte'
  import Choice from '../ui/Choice.svelte'
  import NumberInput from '../ui/NumberInput.svelte'
  import Popover from '../ui/Popover.svelte'

  const UNITS = [1, 2, 4, 8, 16, 32] as const
  const signature = $derived(session.set.signature)

  function change(fields: Partial<Signature>): void {
    session.send({ type: 'set.update', fields: { signature: { ...signature, ...fields } } })
  }
</script>

<Popover title="Time signature and count-in">
  {#snippet button()}{signature.beats}/{signature.unit}{/snippet}
  <div class="form">
    <label>
      <span>Beats in a bar</span>
      <NumberInput
        label="Beats in a bar"
        whole
        min={1}
        max={32}
        value={signature.beats}
        onchange={(beats) => change({ beats })}
      />
    </label>
    <label>
      <span>Note value</span>
      <Choice
        options={UNITS}
        value={signature.unit}
        format={(unit) => `1/${unit}`}
        onchange={(unit) => change({ unit })}
      />
    </label>
    <label title="Clicks before a synced take begins">
      <span>Count-in</span>
      <Choice
        options={[0, 1, 2, 4]}
        value={session.set.countInBars}
        format={(bars) => (bars ? counted(bars, 'bar') : 'None')}
        onchange={(countInBars) => session.send({ type: 'set.update', fields: { countInBars } })}
      />
    </label>
  </div>
</Popover>
