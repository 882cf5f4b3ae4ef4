<script lang="ts">
  import { MAX_TRANSPOSE } from '../../core/model/transpose'
  import { selection } from '../state/selection.svelte'
  import ActionButton from '../ui/ActionButton.svelte'
  import { slotAction } from '../ui/learn.svelte'
  import Popover from '../ui/Popover.svelte'
  import Slider from '../ui/Slider.svelte'

  const PRESETS = [-12, -7, -5, 0, 5, 7, 12]
  const { transpose, keysTranspose } = $derived(selection.slot)

  const signed = (semitones: number): string =>
    semitones < 0 ? `−${-semitones}` : semitones > 0 ? `+${semitones}` : '±0'
</script>

<Popover
  opener
  class="numeric {keysTranspose ? 'primary' : ''}"
  aria-label="Transpose {signed(transpose)}"
  title="Transpose, in semitones (Shift+Z and Shift+X)"
>
  {#snippet button()}<span class="word">Transpose</span><span class="amount">
      {signed(transpose)}
    </span>{/snippet}
  <div class="form">
    <div class="row" style:gap="4px">
      {#each PRESETS as preset (preset)}
        <button aria-pressed={preset === transpose} onclick={() => selection.update({ transpose: preset })}>
          {signed(preset)}
        </button>
      {/each}
    </div>
    <Slider
      label="Transpose"
      title="In semitones; drums stay as they are"
      min={-MAX_TRANSPOSE}
      max={MAX_TRANSPOSE}
      step={1}
      initial={0}
      value={transpose}
      format={signed}
      onchange={(semitones) => selection.update({ transpose: semitones })}
      mappingTarget={slotAction('transpose')}
    />
    <div class="row" style:gap="4px">
      <ActionButton title="A semitone down (Shift+Z)" action={slotAction('transposeDown')}>Down</ActionButton>
      <ActionButton title="A semitone up (Shift+X)" action={slotAction('transposeUp')}>Up</ActionButton>
      <ActionButton style="flex: 1" aria-pressed={keysTranspose} action={slotAction('keysTranspose')}>
        Keys transpose
      </ActionButton>
    </div>
    <p class="small muted">
      With Keys transpose, a key moves the loop by its distance from C4, and makes no sound itself.
    </p>
  </div>
</Popover>

<style>
  .amount {
    min-width: 18px;
  }
  .form {
    width: 320px;
  }
  /* Here the slot bar is one line, with little room to spare. */
  @media (1360px <= width < 1560px) {
    .word {
      display: none;
    }
  }
</style>
