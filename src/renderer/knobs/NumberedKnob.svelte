<script lang="ts">
  import { controlKey, liveDestination } from '../hardware/control-view'
  import { session } from '../state/session.svelte'
  import Knob from '../ui/Knob.svelte'
  import { numberedColour } from '../ui/lane-colours'

  /** One of the eight knobs. It has a colour while a lane has its control. */
  const { number, size }: { number: number; size: number } = $props()

  const target = $derived(session.set.knobs[number - 1]!)
  const key = $derived(controlKey(target, liveDestination()))
  const hasLane = $derived(
    session.set.slots.some(({ pattern, destination }) =>
      pattern?.lanes.some((lane) => lane.kind === 'control' && controlKey(lane.target, destination) === key),
    ),
  )
</script>

<Knob {target} {size} {number} colour={hasLane ? numberedColour(number - 1) : undefined} />
