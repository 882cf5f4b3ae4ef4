<script lang="ts">
  import { fitToRange, type Range } from '../../core/util/range'

  interface Props {
    label: string
    value: number
    range: Range
    small?: boolean
    onchange: (value: number) => void
  }
  const { label, value, range, small = false, onchange }: Props = $props()

  function commit({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    const fitted = Number.isFinite(input.valueAsNumber) ? fitToRange(range, input.valueAsNumber) : value
    input.valueAsNumber = fitted
    if (fitted !== value) onchange(fitted)
  }
</script>

<input
  type="number"
  class="numeric"
  class:small
  aria-label={label}
  title={label}
  min={Number.isFinite(range.min) ? range.min : undefined}
  max={Number.isFinite(range.max) ? range.max : undefined}
  step={range.stepped ? 1 : 'any'}
  {value}
  onchange={commit}
/>
