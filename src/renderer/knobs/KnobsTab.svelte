<script lang="ts">
  import { isMidiControl, type ControlTarget } from '../../core/model/pattern/target'
  import { macroChannel } from '../../core/model/sound/macro-channels'
  import { clamp } from '../../core/util/numbers'
  import { pinned } from '../hardware/control-view'
  import { session } from '../state/session.svelte'
  import Knob from '../ui/Knob.svelte'
  import TargetPicker from '../ui/TargetPicker.svelte'
  import KnobMenu from './KnobMenu.svelte'
  import NumberedKnob from './NumberedKnob.svelte'

  const TEXT_HEIGHT = 66
  let width = $state(0)
  let height = $state(0)

  const knobs = $derived(session.set.knobs)
  /** Those that none of the eight turns. They follow on after them. */
  const macros = $derived(
    session.set.macros.filter(
      ({ name }) => !knobs.some((knob) => knob.kind === 'channel' && knob.name === macroChannel(name)),
    ),
  )
  const size = $derived(
    clamp(Math.min(width / (knobs.length + macros.length) - 16, height - TEXT_HEIGHT), 60, 132),
  )

  function assign(index: number, target: ControlTarget): void {
    session.send({ type: 'set.update', fields: { knobs: knobs.with(index, target) } })
  }

  function pin(number: number, isPinned: boolean): void {
    const others = session.set.followingKnobs.filter((other) => other !== number)
    const fields = isPinned
      ? { followingKnobs: others, knobs: knobs.with(number - 1, pinned(knobs[number - 1]!)) }
      : { followingKnobs: [...others, number] }
    session.send({ type: 'set.update', fields })
  }
</script>

<div class="knobs" bind:clientWidth={width} bind:clientHeight={height}>
  {#each knobs as target, index (index)}
    <div class="place">
      <NumberedKnob number={index + 1} {size} />
      <KnobMenu {target} title="Choose what knob {index + 1} turns, and shape its loop">
        <TargetPicker
          label="Knob {index + 1} turns"
          pins={!isMidiControl(target) || session.set.followingKnobs.includes(index + 1)}
          bind:target={() => target, (next) => assign(index, next)}
        />
        <label title="A knob that is not pinned turns whatever the selected slot plays">
          <span>Pinned</span>
          <input
            type="checkbox"
            checked={!session.set.followingKnobs.includes(index + 1)}
            onchange={(event) => pin(index + 1, event.currentTarget.checked)}
          />
        </label>
      </KnobMenu>
    </div>
  {/each}
  {#each macros as { name }, index (index)}
    {@const target = { kind: 'channel', name: macroChannel(name) } as const}
    <div class="place" class:apart={index === 0}>
      <Knob {target} {size} colour="var(--info)" />
      <KnobMenu {target} title="Edit the macro {name}" />
    </div>
  {/each}
</div>

<style>
  .knobs {
    display: grid;
    grid-auto-columns: minmax(76px, 1fr);
    grid-auto-flow: column;
    align-content: center;
    height: 100%;
  }
  .place {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
  }
  .apart {
    border-left: 1px solid var(--line);
  }
  .place > :global(button) {
    justify-self: center;
    max-width: 100%;
    height: 20px;
  }
</style>
