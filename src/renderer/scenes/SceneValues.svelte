<script lang="ts">
  import type { Scene } from '../../core/model/set/scene'
  import { slotLabel } from '../../core/model/set/slot'
  import { fitToRange } from '../../core/util/range'
  import { session } from '../state/session.svelte'
  import IconButton from '../ui/IconButton.svelte'
  import { heldKnobs, type HeldKnob } from './held-knobs'

  const { scene, number }: { scene: Scene; number: number } = $props()

  let list: HTMLElement
  const knobs = $derived(heldKnobs(scene))

  function drop({ targets }: HeldKnob): void {
    const gesture = crypto.randomUUID()
    for (const target of targets)
      session.send({ type: 'scene.value', scene: number, target, value: null, gesture })
  }

  function type({ control, value }: HeldKnob, input: HTMLInputElement): void {
    const [typed, gesture] = [control.parse(input.value), crypto.randomUUID()]
    if (typed === undefined) session.warn(`“${input.value}” is not a value for ${control.title}.`)
    else
      for (const [target, part] of control.split(control.range ? fitToRange(control.range, typed) : typed))
        session.send({ type: 'scene.value', scene: number, target, value: part, gesture })
    input.value = control.format(value)
  }

  /** The last row's button is about to go, and would take the focus out of the popover. */
  function keepFocus({ currentTarget }: Event): void {
    if (list.lastElementChild!.contains(currentTarget as Node))
      list.closest<HTMLElement>('[popover]')!.focus()
  }
</script>

<ul bind:this={list} aria-label="What it holds">
  {#each knobs as knob, index (index)}
    {@const { control, value } = knob}
    <li class="row">
      <span class="truncate spacer" title={control.title}>{control.title}</span>
      <input
        class="small numeric"
        aria-label="Stored {control.title}"
        title="Type another value"
        value={control.format(value)}
        onchange={(event) => type(knob, event.currentTarget)}
      />
      <IconButton
        icon="close"
        label="Drop {control.title}"
        onclick={(event) => (keepFocus(event), drop(knob))}
      />
    </li>
  {/each}
  {#each scene.mutes ?? [] as { slot, muted }, index (index)}
    {@const name = slotLabel(session.set.slots[slot - 1]!, slot)}
    <li class="row">
      <span class="truncate spacer">{name}</span>
      <span class="mute">{muted ? 'Muted' : 'Unmuted'}</span>
      <IconButton
        icon="close"
        label="Drop the mute of {name}"
        onclick={(event) => (
          keepFocus(event),
          session.send({ type: 'scene.mute', scene: number, slot, muted: null })
        )}
      />
    </li>
  {/each}
</ul>

<style>
  ul {
    max-height: 30vh;
    overflow-y: auto;
  }
  ul:empty {
    display: none;
  }
  li {
    gap: 4px;
    padding: 3px 3px 0 0;
  }
  input {
    width: 88px;
    text-align: right;
  }
  .mute {
    padding-right: 8px;
    font-size: 12px;
  }
</style>
