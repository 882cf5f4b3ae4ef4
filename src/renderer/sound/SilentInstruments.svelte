<script lang="ts">
  import { sampledIn } from '../../core/model/set/sounds-in-use'
  import { instrumentLabel } from '../../core/model/sound/instruments'
  import { counted } from '../../core/util/text'
  import { locateSound, soundStatus } from '../audio/sounds.svelte'
  import { session } from '../state/session.svelte'

  const { instruments, performances } = $derived(session.set)
  /** Each problem once. */
  const silent = $derived(
    [...instruments, ...performances.flatMap(sampledIn)]
      .flatMap((instrument, index) => {
        const problem = soundStatus(instrument)?.problem
        const where = index < instruments.length ? '' : ' in a performance'
        return problem ? { who: `${instrumentLabel(instrument)} is silent${where}.`, ...problem } : []
      })
      .filter(({ text }, index, all) => all.findIndex((other) => other.text === text) === index),
  )
</script>

{#if silent[0]}
  {@const { who, file, text } = silent[0]}
  <section class="row banner" aria-label="Silent instruments">
    <p class="spacer truncate" role="alert" title={text}><strong>{who}</strong> {text}</p>
    {#if silent.length > 1}
      <span
        class="muted"
        title={silent
          .slice(1)
          .map((other) => other.text)
          .join('\n')}
      >
        and {counted(silent.length - 1, 'other')}
      </span>
    {/if}
    {#if file !== undefined}
      <button
        class="small"
        title="Choose the file, or another in its place"
        onclick={() => locateSound(file)}
      >
        Locate…
      </button>
    {/if}
  </section>
{/if}

<style>
  section {
    --tone: var(--warning);
    padding-right: 12px;
    white-space: nowrap;
  }
  strong {
    color: var(--warning);
  }
</style>
