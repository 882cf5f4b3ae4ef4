<script lang="ts">
  import { findLane } from '../../core/model/pattern/lanes'
  import { targetKey } from '../../core/model/pattern/target'
  import { session } from '../state/session.svelte'
  import Knob from '../ui/Knob.svelte'
  import { numberedColour } from '../ui/lane-colours'

  /** One of the eight knobs. It has a colour while a lane has its control. */
  const { number, size }: { number: number; size: number } = $props()

  const target = $derived(session.set.knobs[number - 1]!)
  const hasLane = $derived(
    session.set.slots.some(({ pattern }) => pattern && findLane(pattern, targetKey(target))),
  )
</script>

<Knob {target} {size} {number} colour={hasLane ? numberedColour(number - 1) : undefined} />
