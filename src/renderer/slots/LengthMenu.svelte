<script lang="ts">
  import { beatsPerBar } from '../../core/model/set/set'
  import { capitalise } from '../../core/util/text'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import ActionButton from '../ui/ActionButton.svelte'
  import Choice from '../ui/Choice.svelte'
  import { slotAction } from '../ui/learn.svelte'
  import Popover from '../ui/Popover.svelte'
  import { formatLength } from '../ui/time-text'
  import { isTaking, loopLengthText, STOP_WORDS } from './slot-text'

  const slot = $derived(selection.slot)
  const signature = $derived(session.set.signature)
  const bar = $derived(beatsPerBar(signature))
  const hasLoop = $derived(slot.pattern !== null && !isTaking(selection.status.phase))

  const beatsText = (beats: number): string => formatLength(beats, 'beats', signature)
  const isAutomatic = $derived(slot.sync === 0 && !slot.staysFree && !slot.pattern)
  const summary = $derived.by(() => {
    if (hasLoop) return loopLengthText(slot, signature)
    if (slot.sync === 0) return isAutomatic ? 'Auto' : 'Free'
    return slot.fixedLength > 0 ? beatsText(slot.fixedLength) : 'Synced'
  })

  function fixLength(fixedLength: number): void {
    selection.update(fixedLength > 0 ? { fixedLength, sync: slot.sync || bar } : { fixedLength })
  }
</script>

<Popover opener aria-label="Length: {summary}" title="Length and sync">
  {#snippet button()}{summary}{/snippet}
  <div class="form">
    <label title="A synced slot starts on this grid, rounds its length to it and follows the tempo">
      <span>Sync</span>
      <Choice
        options={[...new Set([...(slot.pattern ? [] : [null]), 0, 1, bar, bar * 2, bar * 4])]}
        value={isAutomatic ? null : slot.sync}
        format={(beats) =>
          beats
            ? `To ${beatsText(beats)}`
            : beats === 0
              ? 'Free: keeps its seconds'
              : 'Auto: to the bar if there is a beat'}
        onchange={(sync) => selection.update({ sync: sync ?? 0, staysFree: sync === 0 })}
      />
    </label>
    <label title="A synced take can close by itself">
      <span>A take ends</span>
      <Choice
        options={[0, 1, 2, 3, 4, 6, 8, 12, 16, 32].map((bars) => bars * bar)}
        value={slot.sync ? slot.fixedLength : 0}
        format={(beats) => (beats ? `After ${beatsText(beats)}` : 'When you close it')}
        onchange={fixLength}
      />
    </label>
    <label title="Where a synced loop comes in when you start it">
      <span>Starts</span>
      <Choice
        options={['inPhase', 'fromTop'] as const}
        value={slot.launch}
        format={(launch) => (launch === 'inPhase' ? 'As if it had played on' : 'From its top')}
        onchange={(launch) => selection.update({ launch })}
      />
    </label>
    <label title="What the slot waits for when you stop it">
      <span>Stops</span>
      <Choice
        options={['now', 'bar', 'loopEnd'] as const}
        value={slot.stopAt}
        format={(at) => capitalise(STOP_WORDS[at])}
        onchange={(stopAt) => selection.update({ stopAt })}
      />
    </label>
    <label title="Bends the end of each curve to meet its start">
      <span>Close the seam</span>
      <input
        type="checkbox"
        bind:checked={() => slot.closeSeam, (closeSeam) => selection.update({ closeSeam })}
      />
    </label>
    <label title="Takes and overdubs include the script’s notes and slides">
      <span>Record the script</span>
      <input
        type="checkbox"
        bind:checked={() => slot.recordScript, (recordScript) => selection.update({ recordScript })}
      />
    </label>
    <hr />
    <div class="row">
      <ActionButton title="Keep the first half ([)" disabled={!hasLoop} action={slotAction('halve')}>
        Halve
      </ActionButton>
      <ActionButton
        title="Repeat the loop to twice its length (])"
        disabled={!hasLoop}
        action={slotAction('double')}
      >
        Double
      </ActionButton>
      <ActionButton
        title="Makes a free loop whole bars, and syncs it"
        disabled={!hasLoop || slot.sync > 0}
        action={slotAction('setTempo')}
      >
        Set tempo from loop
      </ActionButton>
    </div>
  </div>
</Popover>
