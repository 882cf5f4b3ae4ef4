<script lang="ts">
  import { messageOf } from '../../core/util/user-error'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'

  let hovering = $state(false)

  function ondragover(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return
    event.preventDefault()
    hovering = true
  }

  /** The slot under the pointer first, then the empty ones, so that a drop never replaces a loop by accident. */
  function placesFor(target: Element): number[] {
    const pointedAt = Number(target.closest<HTMLElement>('[data-slot]')?.dataset.slot)
    const empty = session.live.slots.flatMap(({ phase }, index) => (phase === 'empty' ? index + 1 : []))
    const first =
      pointedAt || (empty.includes(selection.number) ? selection.number : (empty[0] ?? selection.number))
    return [first, ...empty.filter((slot) => slot !== first)]
  }

  async function ondrop(event: DragEvent): Promise<void> {
    hovering = false
    const files = [...(event.dataTransfer?.files ?? [])]
    if (files.length === 0) return
    event.preventDefault()
    const places = placesFor(event.target as Element)
    try {
      for (const [index, file] of files.entries()) {
        const slot = places[index]
        if (slot) await window.knobloop.openDropped(file, slot)
        else session.notify({ level: 'warning', text: `${file.name} was not opened: no slot is empty.` })
      }
    } catch (error) {
      session.notify({ level: 'error', text: messageOf(error) })
    }
  }
</script>

<svelte:window {ondragover} {ondrop} ondragleave={(event) => (hovering &&= event.relatedTarget !== null)} />

{#if hovering}
  <div class="drop">
    <p>Drop a set, pattern, MIDI file, norns pattern, script or tuning. On a slot, a pattern goes there.</p>
  </div>
{/if}

<style>
  .drop {
    position: fixed;
    inset: 0;
    display: grid;
    place-items: center;
    border: 3px dashed var(--info);
    pointer-events: none;
  }
  p {
    max-width: 400px;
    padding: 16px 24px;
    border-radius: 12px;
    background: var(--info);
    color: var(--on-colour);
    font-size: 16px;
    text-align: center;
  }
</style>
