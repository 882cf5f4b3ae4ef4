<script lang="ts">
  import { rampsOf } from '../../core/model/macros/ramps'
  import { session } from '../state/session.svelte'
  import ActionButton from '../ui/ActionButton.svelte'
  import { globalAction } from '../ui/learn.svelte'
  import { rampView } from './ramp-view'

  const macro = $derived(session.set.macros.find(({ name }) => name === session.live.macros.learning))
  const moves = $derived(
    rampsOf(macro?.targets ?? [], session.set).map((ramp) => {
      const { title, format } = rampView(ramp)
      return `${title} ${format(ramp.from)} → ${format(ramp.to)}`
    }),
  )
</script>

{#if macro}
  <section class="row banner" aria-label="Making a macro">
    <p class="spacer truncate" role="status">
      <strong>Turn the knobs that macro “{macro.name}” should move.</strong>
      <span class="muted">
        {moves.toReversed().join(' · ') || 'Each will go from where it is now to where you leave it.'}
      </span>
    </p>
    <ActionButton
      class="small primary"
      title="Turning the macro ends this too"
      action={globalAction('learnMacro')}
    >
      Done
    </ActionButton>
  </section>
{/if}

<style>
  section {
    --tone: var(--info);
  }
  strong {
    color: var(--info);
  }
</style>
