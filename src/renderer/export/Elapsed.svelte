<script lang="ts">
  import { session } from '../state/session.svelte'
  import { stopwatch } from '../ui/time-text'

  /** `since` is on the engine's clock. */
  const { since }: { since: number } = $props()
  let now = $state(session.engineNow())

  $effect(() => {
    const timer = setInterval(() => (now = session.engineNow()), 200)
    return () => clearInterval(timer)
  })
</script>

<span class="numeric">{stopwatch(now - since)}</span>
