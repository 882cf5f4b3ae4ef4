<script lang="ts">
  import { session } from '../state/session.svelte'
  import Icon from '../ui/Icon.svelte'
  import { learnable } from '../ui/learn.svelte'
  import Elapsed from './Elapsed.svelte'

  const since = $derived(session.live.performance.recordingSince)
</script>

<button
  class="danger"
  aria-label="Record performance"
  aria-pressed={since !== null}
  title={since === null
    ? 'Record everything that sounds, to replay or export it later'
    : 'End the performance and keep it in the Performances tab'}
  use:learnable={{ kind: 'global', action: 'recordPerformance' }}
  onclick={() => session.send({ type: 'performance.record' })}
>
  {#if since === null}
    <Icon name="record" /><span class="wide">Record performance</span><span class="narrow">Performance</span>
  {:else}
    <Icon name="stop" /><span class="wide">Performance</span><Elapsed {since} />
  {/if}
</button>

<style>
  /* The same width in both states, so that its neighbours stay put. */
  button {
    min-width: 166px;
  }
  .narrow {
    display: none;
  }
  @media (width < 1280px) {
    button {
      min-width: 120px;
    }
    .wide {
      display: none;
    }
    .narrow {
      display: inline;
    }
  }
</style>
