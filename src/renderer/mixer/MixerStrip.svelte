<script lang="ts">
  import type { Snippet } from 'svelte'
  import LevelBar from '../audio/LevelBar.svelte'
  import { session } from '../state/session.svelte'
  import Knob from '../ui/Knob.svelte'
  import { learnable } from '../ui/learn.svelte'

  interface Props {
    /** What its channels' names begin with. */
    id: string
    label: string
    colour?: string
    /** Linear peaks: one, or left and right. */
    levels: readonly number[]
    /** It also has pan, mute and solo. */
    hasSends?: boolean
    /** Takes the label's place in the heading. */
    children?: Snippet
  }
  const { id, label, colour, levels, hasSends = false, children }: Props = $props()

  const SIDES = ['left', 'right']
  const SWITCHES = [
    { word: 'stripMute', name: 'Mute', tone: 'warning' },
    { word: 'stripSolo', name: 'Solo', tone: '' },
  ]
  const channel = (word: string): { kind: 'channel'; name: string } => ({
    kind: 'channel',
    name: `${id}.${word}`,
  })
</script>

<div class="strip" class:wide={hasSends} role="group" aria-label="Strip {label}" style:--colour={colour}>
  <div class="row heading">
    {#if children}{@render children()}{:else}<strong>{label}</strong>{/if}
  </div>
  <Knob target={channel('level')} look="fader" />
  <div class="meters">
    {#each levels as level, index (index)}
      <LevelBar label="{label} {levels.length > 1 ? SIDES[index] : ''} meter" {level} upright />
    {/each}
  </div>
  {#if hasSends}
    <div class="sends">
      {#each ['pan', 'delay', 'reverb'] as word (word)}
        <Knob target={channel(word)} look="compact" size={28} />
      {/each}
    </div>
    <div class="row switches">
      {#each SWITCHES as { word, name, tone } (word)}
        {@const target = channel(word)}
        {@const isOn = session.value(target) >= 0.5}
        <button
          class="quiet icon small {tone}"
          aria-label="{name} the strip {label}"
          aria-pressed={isOn}
          title={session.parameter(target)?.help}
          use:learnable={target}
          onclick={() => session.send({ type: 'hand.control', target, value: isOn ? 0 : 1 })}
        >
          {name[0]}
        </button>
      {/each}
    </div>
  {/if}
</div>

<style>
  .strip {
    display: grid;
    flex: none;
    grid-template: 24px minmax(0, 1fr) 22px / 52px;
    width: 72px;
    padding: 2px 6px;
    border-radius: 8px;
    background: color-mix(in srgb, var(--raised) 45%, transparent);
  }
  .wide {
    flex-grow: 1;
    grid-template-columns: 52px minmax(0, 1fr);
    width: 141px;
    max-width: 176px;
  }
  .heading {
    grid-area: 1 / 1 / 2 / -1;
    gap: 5px;
    min-width: 0;
  }
  .heading::before {
    content: '';
    flex: none;
    width: 8px;
    height: 8px;
    border-radius: 2px;
    background: var(--colour, var(--muted));
  }
  strong {
    font-weight: 600;
  }
  .strip > :global(.knob) {
    grid-area: 2 / 1 / 4;
  }
  .meters {
    display: flex;
    grid-area: 2 / 1;
    gap: 1px;
    margin: 6px 0 6px 34px;
  }
  .sends {
    display: grid;
    grid-area: 2 / 2;
    align-content: space-evenly;
  }
  .switches {
    grid-area: 3 / 2;
    justify-content: end;
    gap: 2px;
  }
  .switches > button {
    --control-height: 20px;
    width: 26px;
  }
</style>
