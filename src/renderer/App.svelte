<script lang="ts">
  import { session } from './state/session.svelte'
  import Knob from './ui/Knob.svelte'
</script>

<main class="row">
  {#each session.set.knobs as target, index (index)}
    <Knob {target} />
  {/each}
</main>
