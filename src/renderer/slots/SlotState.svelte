<script lang="ts">
  import { frameBeat } from '../state/frames'
  import { session } from '../state/session.svelte'
  import { describeSlot } from './slot-text'

  const { number }: { number: number } = $props()
</script>

{describeSlot(
  session.set.slots[number - 1]!,
  session.live.slots[number - 1]!,
  session.set.signature,
  frameBeat,
)}
