<script lang="ts">
  import { SIGNATURE_BYTES, soundKindOf } from '../../core/formats/audio/signatures'
  import { freeSlots } from '../../core/model/contract/state'
  import { clipNumbers } from '../../core/model/set/clips'
  import { CLIP_COUNT } from '../../core/model/set/slot'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { sampleTargetOf, type SampleTarget } from '../ui/sample-targets'

  let hovering = $state(false)
  let sampleTarget = $state.raw<SampleTarget>()

  function ondragover(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return
    event.preventDefault()
    hovering = true
    sampleTarget = sampleTargetOf(event)
  }

  const emptySlots = (): number[] => freeSlots(session.set, session.live)

  /** The slot under the pointer, or else an empty one, so that a drop never replaces a loop by accident. */
  function firstPlace(target: Element): number {
    const pointedAt = Number(target.closest<HTMLElement>('[data-slot]')?.dataset.slot)
    const empty = emptySlots()
    return pointedAt || (empty.includes(selection.number) ? selection.number : (empty[0] ?? selection.number))
  }

  /** On a cell of the grid: that clip, and the empty ones after it for any further files. */
  function clipsFrom(target: Element, slot: number): number[] | undefined {
    const first = Number(target.closest<HTMLElement>('[data-clip]')?.dataset.clip)
    if (!first) return undefined
    const filled = clipNumbers(session.set.slots[slot - 1]!)
    const later = Array.from({ length: CLIP_COUNT - first }, (_, index) => first + index + 1)
    return [first, ...later.filter((clip) => !filled.includes(clip))]
  }

  async function isAudio(file: File): Promise<boolean> {
    // A folder cannot be read, and is refused as it is opened.
    const head = await file
      .slice(0, SIGNATURE_BYTES)
      .arrayBuffer()
      .catch(() => new ArrayBuffer(0))
    return soundKindOf(new Uint8Array(head), file.name) === 'audio'
  }

  async function ondrop(event: DragEvent): Promise<void> {
    hovering = false
    const files = [...(event.dataTransfer?.files ?? [])]
    if (files.length === 0) return
    event.preventDefault()
    const first = firstPlace(event.target as Element)
    const clips = clipsFrom(event.target as Element, first)
    const place = sampleTargetOf(event)?.place ?? { slot: first }
    const areAudio = await Promise.all(files.map(isAudio))
    const used: number[] = []
    try {
      for (const file of files.filter((_, index) => !areAudio[index])) {
        // Found anew for each file, since a song takes several slots.
        const slot = used.length === 0 ? first : emptySlots().find((each) => !used.includes(each))
        if (clips) {
          const clip = clips.shift()
          if (clip) await window.knobloop.openDropped(file, first, clip)
          else session.warn(`${file.name} was not opened: no later clip is empty.`)
        } else if (slot) await window.knobloop.openDropped(file, slot)
        else session.warn(`${file.name} was not opened: no slot is empty.`)
        used.push(slot ?? 0)
      }
      const samples = files.filter((_, index) => areAudio[index])
      if (samples.length > 0) await window.knobloop.openDroppedSamples(samples, place)
    } catch (error) {
      session.fail(error)
    }
  }
</script>

<svelte:window {ondragover} {ondrop} ondragleave={(event) => (hovering &&= event.relatedTarget !== null)} />

{#if hovering}
  <div class="drop" class:aimed={sampleTarget}>
    {#if sampleTarget}
      <p>An audio file replaces <strong>{sampleTarget.name}</strong>.</p>
    {:else}
      <p>
        Drop a set, pattern, MIDI file, sample, SoundFont, norns pattern, script or tuning. On a slot or a
        clip, a pattern or a sound goes there. Several samples make a kit.
      </p>
    {/if}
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
  .aimed {
    place-items: start center;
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
