<script lang="ts">
  import type { Quantise } from '../../core/model/set/slot'
  import { capitalise, counted } from '../../core/util/text'
  import { selection } from '../state/selection.svelte'
  import Choice from '../ui/Choice.svelte'
  import Popover from '../ui/Popover.svelte'
  import Slider from '../ui/Slider.svelte'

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

{#snippet share(field: 'strength' | 'swing', title: string, initial: number)}
  <Slider
    label={capitalise(field)}
    {title}
    {initial}
    disabled={!quantise.grid}
    value={quantise[field]}
    onchange={(value, gesture) => update({ [field]: value }, gesture)}
  />
{/snippet}

<Popover opener title="Quantise the notes (Q)">
  {#snippet button()}Quantise {gridName(quantise.grid)}{/snippet}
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
    {@render share('strength', 'How far notes move towards the grid', 1)}
    {@render share('swing', 'Delays every second step', 0)}
    <p class="muted small">The pattern keeps its own timing, so you can turn this off again.</p>
  </div>
</Popover>
