<script lang="ts">
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'

  let hovering = $state(false)

  function ondragover(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return
    event.preventDefault()
    hovering = true
  }

  function emptySlots(): number[] {
    return session.live.slots.flatMap(({ phase }, index) => (phase === 'empty' ? index + 1 : []))
  }

  /** The slot under the pointer, or else an empty one, so that a drop never replaces a loop by accident. */
  function firstPlace(target: Element): number {
    const pointedAt = Number(target.closest<HTMLElement>('[data-slot]')?.dataset.slot)
    const empty = emptySlots()
    return pointedAt || (empty.includes(selection.number) ? selection.number : (empty[0] ?? selection.number))
  }

  async function ondrop(event: DragEvent): Promise<void> {
    hovering = false
    const files = [...(event.dataTransfer?.files ?? [])]
    if (files.length === 0) return
    event.preventDefault()
    const used: number[] = []
    try {
      for (const file of files) {
        // Found anew for each file, since a song takes several slots.
        const slot =
          used.length === 0
            ? firstPlace(event.target as Element)
            : emptySlots().find((each) => !used.includes(each))
        used.push(slot ?? 0)
        if (slot) await window.knobloop.openDropped(file, slot)
        else session.warn(`${file.name} was not opened: no slot is empty.`)
      }
    } catch (error) {
      session.fail(error)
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
