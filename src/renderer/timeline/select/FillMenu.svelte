<script lang="ts">
  import { SHAPES, type Fill } from '../../../core/model/contract/selection-commands'
  import { laneKey, type Lane } from '../../../core/model/pattern/pattern'
  import { slotDestination } from '../../hardware/control-view'
  import { session } from '../../state/session.svelte'
  import Choice from '../../ui/Choice.svelte'
  import Popover from '../../ui/Popover.svelte'
  import Slider from '../../ui/Slider.svelte'
  import { formatLength } from '../../ui/time-text'
  import { laneTitle } from '../lane-text'
  import { viewport } from '../viewport.svelte'
  import { laneSelection } from './lane-selection.svelte'
  import { describeSelection } from './selecting'

  const LOOKS: Record<Fill['shape'], { name: string; path: string }> = {
    sine: { name: 'Sine', path: 'M2 16C6 16 6 2 10 2S14 16 18 16 22 2 26 2 30 16 34 16' },
    triangle: { name: 'Triangle', path: 'M2 16L10 2l8 14 8-14 8 14' },
    rampUp: { name: 'Ramp up', path: 'M2 16L18 2v14L34 2v14' },
    rampDown: { name: 'Ramp down', path: 'M2 16V2l16 14V2l16 14' },
    square: { name: 'Square', path: 'M2 16V2h8v14h8V2h8v14h8' },
    random: { name: 'Random steps', path: 'M2 11h6V2h7v14h6V7h7v6h6' },
  }
  const SHORT_RATES = [1 / 8, 1 / 6, 1 / 4, 1 / 3, 1 / 2, 2 / 3, 3 / 4, 1, 1.5, 2, 3]
  const FRACTIONS = ['1/8', '1/6', '1/4', '1/3', '1/2', '2/3', '3/4']

  let beats = $state(1)
  let low = $state(0)
  let high = $state(1)
  let picked = $state<string>()

  const rates = $derived(
    [...new Set([...SHORT_RATES, ...[1, 2, 4, 8, 16].map((bars) => bars * viewport.bar)])].sort(
      (a, b) => a - b,
    ),
  )
  const curves = $derived(laneSelection.lanes.filter(({ kind }) => kind === 'control'))
  const curveOf = (key: string | undefined): Lane | undefined => curves.find((lane) => laneKey(lane) === key)
  const curve = $derived(curveOf(picked) ?? curveOf(laneSelection.caret?.lane) ?? curves[0])

  function rateName(rate: number): string {
    const fraction = FRACTIONS[SHORT_RATES.indexOf(rate)]
    return fraction ? `${fraction} beat` : formatLength(rate, 'beats', session.set.signature)
  }

  function fill(shape: Fill['shape']): void {
    const seed = Math.floor(Math.random() * 2 ** 31)
    const selection = laneSelection.has('control') ? laneSelection.current : laneSelection.whole([curve!])
    laneSelection.edit({ kind: 'fill', shape, beats, low, high, seed }, selection)
    picked = undefined
  }
</script>

<Popover opener class="quiet small" disabled={viewport.taking || !curve} title="Fill a curve with a shape">
  {#snippet button()}Fill{/snippet}
  <div class="form">
    {#if laneSelection.has('control')}
      <p class="numeric">{describeSelection()}</p>
    {:else if curve}
      <label>
        <span>Lane</span>
        <Choice
          options={curves.map(laneKey)}
          value={laneKey(curve)}
          format={(key) => laneTitle(curveOf(key)!, slotDestination())}
          onchange={(key) => (picked = key)}
        />
      </label>
    {/if}
    <label>
      <span>Every</span>
      <Choice options={rates} value={beats} format={rateName} onchange={(rate) => (beats = rate)} />
    </label>
    <Slider
      label="From"
      title="The shape’s low point"
      initial={0}
      value={low}
      onchange={(value) => (low = value)}
    />
    <Slider
      label="To"
      title="The shape’s high point"
      initial={1}
      value={high}
      onchange={(value) => (high = value)}
    />
    <div class="shapes">
      {#each SHAPES as shape (shape)}
        <button class="small" onclick={() => fill(shape)}>
          <svg viewBox="0 0 36 18" aria-hidden="true"><path d={LOOKS[shape].path} /></svg>
          {LOOKS[shape].name}
        </button>
      {/each}
    </div>
  </div>
</Popover>

<style>
  p {
    font-weight: 600;
  }
  .shapes {
    display: grid;
    grid-template-columns: repeat(3, minmax(96px, 1fr));
    gap: 4px;
  }
  .shapes button {
    flex-direction: column;
    gap: 3px;
    height: 50px;
    padding: 0;
  }
  svg {
    width: 36px;
    height: 18px;
    fill: none;
    stroke: var(--info);
    stroke-width: 1.6;
    stroke-linejoin: round;
  }
</style>
