<script lang="ts">
  import type { Snippet } from 'svelte'
  import { isLayer } from '../../core/model/pattern/layers'
  import { laneKey } from '../../core/model/pattern/pattern'
  import type { ControlTarget } from '../../core/model/pattern/target'
  import { slotLabel } from '../../core/model/set/slot'
  import { macroChannel } from '../../core/model/sound/macro-channels'
  import { controlKey, controlView, liveDestination } from '../hardware/control-view'
  import { session } from '../state/session.svelte'
  import GestureOptions from '../timeline/GestureOptions.svelte'
  import Choice from '../ui/Choice.svelte'
  import Popover from '../ui/Popover.svelte'
  import LayerNext from './LayerNext.svelte'
  import { loopingLanes, type LoopingLane } from './looping-lanes.svelte'
  import MacroOptions from './MacroOptions.svelte'

  /** The menu under a knob. The children are its first rows. */
  const {
    target,
    title,
    children: rows,
  }: { target: ControlTarget; title: string; children?: Snippet } = $props()

  let chosen = $state<string>()

  const view = $derived(controlView(target, liveDestination()))
  const macro = $derived(
    session.set.macros.find(({ name }) => target.kind === 'channel' && target.name === macroChannel(name)),
  )
  const key = $derived(controlKey(view.mapped, liveDestination()))
  const loops = $derived(
    new Map(
      loopingLanes()
        .filter(({ slot, lane }) => controlKey(lane.target, slot.destination) === key)
        .map((each) => [`${each.number} ${laneKey(each.lane)}`, each]),
    ),
  )
  const shown = $derived(chosen !== undefined && loops.has(chosen) ? chosen : [...loops.keys()].at(-1))

  function describe({ slot, number, lane }: LoopingLane): string {
    const layers = [...loops.values()].filter((each) => isLayer(each.lane))
    const kind = isLayer(lane) ? `Layer ${layers.findIndex((each) => each.lane === lane) + 1}` : 'Loop'
    return `${lane.settings.name || kind}, in ${slotLabel(slot, number)}`
  }
</script>

<Popover opener class="quiet small" {title}>
  {#snippet button()}<span class="truncate small">{view.group}</span>{/snippet}
  {#snippet children(close)}
    <div class="columns">
      <div class="form">
        {@render rows?.()}
        {#if macro}<MacroOptions {macro} {close} />{/if}
        <hr />
        <div class="row">
          <button
            title="One knob that moves several: press this, then turn them"
            onclick={() => (session.send({ type: 'macro.add', learn: true }), close())}
          >
            New macro
          </button>
          <LayerNext {close} />
        </div>
      </div>
      {#if shown !== undefined}
        {@const { number, lane } = loops.get(shown)!}
        <div class="form loop">
          <label>
            <span>Gesture</span>
            <Choice
              options={[...loops.keys()]}
              value={shown}
              format={(each) => describe(loops.get(each)!)}
              onchange={(each) => (chosen = each)}
            />
          </label>
          <GestureOptions slot={number} {lane} />
        </div>
      {/if}
    </div>
  {/snippet}
</Popover>

<style>
  .columns {
    display: flex;
    align-items: start;
    gap: 14px;
  }
  .loop {
    padding-left: 14px;
    border-left: 1px solid var(--line);
  }
</style>
