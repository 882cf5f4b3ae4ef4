<script lang="ts">
  import { MAX_SPEED, MIN_SPEED } from '../../core/model/set/slot'
  import { selection } from '../state/selection.svelte'
  import { slotAction } from '../ui/learn.svelte'
  import Popover from '../ui/Popover.svelte'
  import Slider from '../ui/Slider.svelte'
  import { formatSpeed } from './slot-text'

  const PRESETS = [1 / 8, 1 / 4, 1 / 2, 1, 1.5, 2, 4, 8]
  const speed = $derived(selection.slot.speed)
</script>

<Popover opener title="Speed (, halves it and . doubles it)">
  {#snippet button()}Speed {formatSpeed(speed)}{/snippet}
  <div class="form">
    <div class="row" style:gap="4px">
      {#each PRESETS as preset (preset)}
        <button aria-pressed={preset === speed} onclick={() => selection.update({ speed: preset })}>
          {formatSpeed(preset)}
        </button>
      {/each}
    </div>
    <Slider
      label="Speed"
      title="Any speed in between"
      min={Math.log2(MIN_SPEED)}
      max={Math.log2(MAX_SPEED)}
      initial={0}
      value={Math.log2(speed)}
      format={(octaves) => formatSpeed(2 ** octaves)}
      onchange={(octaves, gesture) => selection.update({ speed: 2 ** octaves }, gesture)}
      mappingTarget={slotAction('speed')}
    />
  </div>
</Popover>
