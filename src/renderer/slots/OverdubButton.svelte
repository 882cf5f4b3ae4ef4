<script lang="ts">
  import { selection } from '../state/selection.svelte'
  import ActionButton from '../ui/ActionButton.svelte'
  import Choice from '../ui/Choice.svelte'
  import Icon from '../ui/Icon.svelte'
  import { slotAction } from '../ui/learn.svelte'
  import Popover from '../ui/Popover.svelte'

  const MODES = {
    touch: { name: 'Touch', effect: 'The old curve returns when your hand rests.' },
    latch: { name: 'Latch', effect: 'Your last value holds until the overdub ends.' },
  }

  const mode = $derived(selection.slot.overdubMode)
  const phase = $derived(selection.status.phase)
</script>

<div class="row split">
  <ActionButton
    class="warning"
    aria-pressed={phase === 'overdubbing'}
    title="Add notes, and replace the curves that you touch (O)"
    disabled={phase === 'empty'}
    action={slotAction('overdub')}
  >
    Overdub
  </ActionButton>
  <Popover
    class="icon warning {mode === 'latch' ? 'primary' : ''}"
    aria-label="Touch or Latch: {MODES[mode].name}"
    title="Touch or Latch"
  >
    {#snippet button()}{#if mode === 'latch'}L{:else}<Icon name="down" />{/if}{/snippet}
    <div class="form">
      <label>
        <span>Overdub mode</span>
        <Choice
          options={['touch', 'latch'] as const}
          value={mode}
          format={(option) => MODES[option].name}
          onchange={(overdubMode) => selection.update({ overdubMode })}
          mappingTarget={slotAction('latchOverdub')}
        />
      </label>
      <p class="small muted">{MODES[mode].effect}</p>
    </div>
  </Popover>
</div>
