<script lang="ts">
  import type { Quantise } from '../../core/model/set/slot'
  import { counted } from '../../core/util/text'
  import { selection } from '../state/selection.svelte'
  import Choice from '../ui/Choice.svelte'
  import Icon from '../ui/Icon.svelte'
  import Popover from '../ui/Popover.svelte'
  import Slider from '../ui/Slider.svelte'
  import { formatPercent } from '../ui/time-text'

  const GRIDS = new Map([
    [0, 'off'],
    [1, '1/4'],
    [1 / 2, '1/8'],
    [1 / 3, '1/8 T'],
    [1 / 4, '1/16'],
    [1 / 6, '1/16 T'],
    [1 / 8, '1/32'],
  ])
  const quantise = $derived(selection.slot.quantise)
  const gridName = (grid: number): string => GRIDS.get(grid) ?? counted(grid, 'beat')

  function update(fields: Partial<Quantise>, gesture?: string): void {
    selection.update({ quantise: { ...quantise, ...fields } }, gesture)
  }
</script>

<Popover class="opener" title="Quantise the notes (Q)">
  {#snippet button()}Quantise {gridName(quantise.grid)}<Icon name="down" />{/snippet}
  <div class="form">
    <label title="T stands for triplets">
      <span>Grid</span>
      <Choice
        options={[...GRIDS.keys()]}
        value={quantise.grid}
        format={gridName}
        onchange={(grid) => update({ grid })}
      />
    </label>
    <Slider
      label="Strength"
      title="How far notes move towards the grid"
      min={0}
      max={1}
      initial={1}
      disabled={!quantise.grid}
      value={quantise.strength}
      format={formatPercent}
      onchange={(strength, gesture) => update({ strength }, gesture)}
    />
    <Slider
      label="Swing"
      title="Delays every second step"
      min={0}
      max={1}
      initial={0}
      disabled={!quantise.grid}
      value={quantise.swing}
      format={formatPercent}
      onchange={(swing, gesture) => update({ swing }, gesture)}
    />
    <p class="muted small">The pattern keeps its own timing, so you can turn this off again.</p>
  </div>
</Popover>
