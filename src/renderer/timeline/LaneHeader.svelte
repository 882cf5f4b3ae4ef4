<script lang="ts">
  import { isLayer, layersKey, withLayers } from '../../core/model/pattern/layers'
  import { laneKey, type Lane } from '../../core/model/pattern/pattern'
  import { counted } from '../../core/util/text'
  import { controlKey, controlView, slotDestination } from '../hardware/control-view'
  import LaneReach from '../knobs/LaneReach.svelte'
  import { isInHand } from '../knobs/looping-lanes.svelte'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import ActionButton from '../ui/ActionButton.svelte'
  import Icon from '../ui/Icon.svelte'
  import Popover from '../ui/Popover.svelte'
  import { folding } from './folding.svelte'
  import { laneName, laneTitle } from './lane-text'
  import LaneOptions from './LaneOptions.svelte'
  import { viewport } from './viewport.svelte'

  const { lane }: { lane: Lane } = $props()
  const id = $props.id()

  const key = $derived(laneKey(lane))
  const address = $derived({ kind: 'lane', slot: selection.number, lane: key } as const)
  const title = $derived(laneTitle(lane, slotDestination()))
  const disabled = $derived(viewport.taking)
  const { muted } = $derived(lane.settings)
  const detail = $derived.by(() => {
    if (lane.kind === 'data') return counted(lane.times.length, 'event')
    if (lane.kind === 'notes')
      return `${lane.instrument ? 'Script' : `ch ${lane.midiChannel}`} · ${counted(lane.times.length, 'note')}`
    const control = controlView(lane.target, slotDestination())
    const layers = isLayer(lane) && session.latest(layersKey(controlKey(lane.target, slotDestination())))
    return `${control.place} · ${control.format(withLayers(control.range, control.value(), layers || 0))}`
  })
</script>

<div class="lane-header">
  <h3
    class="truncate"
    class:in-hand={selection.clip === selection.slot.clip && isInHand(selection.number, lane)}
    {title}
  >
    {laneName(lane, slotDestination())}
  </h3>
  <LaneReach {lane}><p class="truncate small muted numeric">{detail}</p></LaneReach>
  <div class="clear" style:anchor-name="--{id}"></div>
  <div class="actions" style:--anchor="--{id}">
    <ActionButton
      class="quiet warning"
      {disabled}
      aria-pressed={muted}
      aria-label="Mute {title}"
      title="Silence this lane"
      action={{ ...address, action: 'mute' }}
    >
      Mute
    </ActionButton>
    <ActionButton
      class="quiet"
      {disabled}
      aria-label="Clear {title}"
      title="Remove this lane"
      action={{ ...address, action: 'clear' }}
    >
      Clear
    </ActionButton>
    <Popover
      class="quiet icon"
      {disabled}
      aria-label="Options of {title}"
      title={lane.kind === 'control'
        ? 'Depth, speed, layer, trigger, takes and more'
        : 'Name, depth, offset and length'}
    >
      {#snippet button()}<Icon name="settings" />{/snippet}
      <LaneOptions {lane} />
    </Popover>
    <button
      class="quiet icon"
      aria-pressed={folding.enlarged === key}
      aria-label="Enlarge {title}"
      title="Show only this lane"
      onclick={() => (folding.enlarged = folding.enlarged === key ? null : key)}
    >
      <Icon name="expand" />
    </button>
  </div>
</div>

<style>
  /* The options open above or below this, so that they leave in view the curve which they shape. */
  .clear {
    position: absolute;
    inset: auto auto 3px 80px;
    height: min(100% - 6px, 160px);
  }
  .actions > :global([popover]) {
    position-anchor: var(--anchor) !important;
  }
  .actions {
    display: flex;
    margin: auto -8px 0 -5px;
    font-size: 11px;
  }
  .actions > :global(button) {
    --control-height: 22px;
    outline-offset: -2px;
  }
  .actions > :global(button:not(.icon)) {
    padding: 0 5px;
  }
</style>
