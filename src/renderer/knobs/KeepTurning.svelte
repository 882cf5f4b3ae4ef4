<script lang="ts">
  import type { Turning } from '../../core/model/set/set'
  import { session } from '../state/session.svelte'
  import ActionButton from '../ui/ActionButton.svelte'
  import Choice from '../ui/Choice.svelte'
  import Icon from '../ui/Icon.svelte'
  import { globalAction } from '../ui/learn.svelte'
  import Popover from '../ui/Popover.svelte'
  import LayerNext from './LayerNext.svelte'

  const { keepTurning, turning } = $derived(session.set)
  const { held, offered, layering } = $derived(session.live.turning)

  function update(changes: Partial<Turning>): void {
    session.send({ type: 'set.update', fields: { turning: { ...turning, ...changes } } })
  }
</script>

<div class="row split">
  <ActionButton
    class={{ danger: held, warning: layering && !held }}
    aria-pressed={keepTurning || held || layering}
    title="Turn a knob there and back, and it loops. Turn it one way, and it stays where you put it (Shift+K)"
    action={globalAction(layering ? 'layerNext' : 'keepTurning')}
  >
    {layering ? 'Layer next' : 'Keep turning'}
  </ActionButton>
  <Popover class="icon" aria-label="How knobs loop" title="How knobs loop">
    {#snippet button()}<Icon name="down" />{/snippet}
    {#snippet children(close)}
      <div class="form">
        <label>
          <span>A knob loops</span>
          <Choice
            options={['back', 'any']}
            value={turning.needsReturn ? 'back' : 'any'}
            format={(rule) => (rule === 'back' ? 'When turned there and back' : 'When turned at all')}
            onchange={(rule) => update({ needsReturn: rule === 'back' })}
          />
        </label>
        <label title="While there is a beat. Whole beats can drift against the bars">
          <span>Its length is</span>
          <Choice
            options={['bars', 'beats']}
            value={turning.length}
            format={(length) => (length === 'bars' ? 'Fitted to the bars' : 'Whole beats')}
            onchange={(length) => update({ length })}
          />
        </label>
        <hr />
        <div class="row">
          <ActionButton
            title="Loop the knob that you just turned one way (Shift+L)"
            disabled={offered.length === 0}
            action={globalAction('loopThat')}
          >
            Loop that
          </ActionButton>
          <ActionButton
            class="danger"
            aria-pressed={held}
            title="Loops whatever you turn while you hold ` or a pad. Here, click to begin and again to end"
            action={globalAction('holdKeepTurning')}
          >
            Loop while held
          </ActionButton>
        </div>
        <div class="row">
          <LayerNext {close} />
          <ActionButton
            title="Stop every knob that loops, and take it back to where it was (Shift+H)"
            action={globalAction('home')}
          >
            Knobs home
          </ActionButton>
        </div>
      </div>
    {/snippet}
  </Popover>
</div>

<style>
  @media (width < 1120px) {
    .split > :global(button:not(.icon)) {
      padding: 0 6px;
    }
  }
</style>
