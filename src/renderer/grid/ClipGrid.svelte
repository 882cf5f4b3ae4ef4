<script lang="ts">
  import { untrack } from 'svelte'
  import { clipAt, clipNumbers, type Cell } from '../../core/model/set/clips'
  import { CLIP_COUNT, SLOT_COUNT } from '../../core/model/set/slot'
  import { clamp } from '../../core/util/numbers'
  import { chordOf } from '../keys/key-press'
  import { slotRows } from '../slots/slot-rows.svelte'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { cells } from './cells.svelte'
  import ClipCell from './ClipCell.svelte'

  const FEWEST_COLUMNS = 8
  /** The engine's echo of a step lags, and must not pull the focus back. */
  const ECHO_MS = 300

  let grid: HTMLElement
  let steppedAt = 0

  const slots = $derived(session.set.slots)
  const statuses = $derived(session.live.slots)
  const lastClip = $derived(Math.max(0, ...slots.flatMap(clipNumbers)))
  // There is always an empty column to record into.
  const columns = $derived(clamp(Math.max(selection.clip, lastClip + 1), FEWEST_COLUMNS, CLIP_COUNT))

  // The focus follows a slot that is selected in another way, as by its digit.
  $effect.pre(() => {
    void selection.number
    untrack(() => {
      const focused = cellOf(document.activeElement)
      if (focused && focused.slot !== selection.number && performance.now() - steppedAt > ECHO_MS)
        cells.toFocus = selection.cell
    })
  })

  $effect(() => {
    const wanted = cells.toFocus
    if (!wanted || !slotRows.numbers.includes(wanted.slot) || wanted.clip > columns) return
    grid
      .querySelector<HTMLElement>(`[data-slot="${wanted.slot}"][data-clip="${wanted.clip}"] > .face`)!
      .focus()
    cells.toFocus = null
  })

  $effect(() => () => cells.releaseFill())

  function cellOf(element: EventTarget | null): Cell | undefined {
    if (!(element instanceof Element) || !element.matches('[data-clip] > button')) return undefined
    const { slot, clip } = element.parentElement!.dataset
    return { slot: Number(slot), clip: Number(clip) }
  }

  /** Below the last row lies the next slot, which unfolds. */
  function neighbour({ slot, clip }: Cell, key: string): Cell | undefined {
    const rows = slotRows.numbers
    const [above, below] = [rows.findLast((row) => row < slot), rows.find((row) => row > slot)]
    return {
      Left: { slot, clip: Math.max(1, clip - 1) },
      Right: { slot, clip: Math.min(CLIP_COUNT, clip + 1) },
      Up: { slot: above ?? slot, clip },
      Down: { slot: below ?? Math.min(SLOT_COUNT, slot + 1), clip },
      Home: { slot, clip: 1 },
      End: { slot, clip: columns },
    }[key]
  }

  function actionFor(chord: string, cell: Cell): (() => void) | undefined {
    const ifFilled = (act: () => void) => () => clipAt(slots[cell.slot - 1]!, cell.clip).pattern && act()
    return {
      Enter: () => cells.launch(cell),
      'Shift+Enter': ifFilled(() => cells.holdFill(cell)),
      'Ctrl+Enter': () => cells.open(cell),
      F2: ifFilled(() => (cells.renaming = cell)),
      Delete: ifFilled(() => cells.delete(cell)),
      'Ctrl+D': ifFilled(() => cells.duplicate(cell)),
      'Ctrl+X': ifFilled(() => cells.copy(cell, true)),
      'Ctrl+C': ifFilled(() => cells.copy(cell)),
      'Ctrl+V': () => cells.paste(cell),
    }[chord]
  }

  function onkeydown(event: KeyboardEvent): void {
    const focused = cellOf(event.target)
    if (!focused || (event.key === 'Enter' && (event.target as Element).matches('.more'))) return
    const [cell, chord] = [cells.toFocus ?? focused, chordOf(event)]
    const to = neighbour(cell, chord.replace('Alt+', ''))
    const act = actionFor(chord, cell)
    if (to) {
      if (event.altKey && clipAt(slots[cell.slot - 1]!, cell.clip).pattern) cells.transfer(cell, to, false)
      else cells.select(to)
      cells.toFocus = to
      steppedAt = performance.now()
    } else if (!act) return
    else if (!event.repeat) act()
    event.preventDefault()
  }

  /** The menu's Cut, Copy and Paste are the system's own, and reach the page as events. */
  const fromMenu = (chord: string) => (): void => {
    const cell = cellOf(document.activeElement)
    if (cell) actionFor(chord, cell)!()
  }
</script>

<svelte:window
  onkeyup={({ key }) => key === 'Enter' && cells.releaseFill()}
  onblur={() => cells.releaseFill()}
/>
<svelte:document oncut={fromMenu('Ctrl+X')} oncopy={fromMenu('Ctrl+C')} onpaste={fromMenu('Ctrl+V')} />

<section>
  <!-- svelte-ignore a11y_interactive_supports_focus (its cells take the focus) -->
  <div bind:this={grid} role="grid" aria-label="Clips" style:--columns={columns} {onkeydown}>
    {#each slotRows.numbers as number (number)}
      {@const slot = slots[number - 1]!}
      {@const slotStatus = statuses[number - 1]!}
      <div role="row">
        {#each { length: columns }, index (index)}<ClipCell
            {number}
            clip={index + 1}
            {slot}
            {slotStatus}
          />{/each}
      </div>
    {/each}
  </div>
  {#if lastClip <= 1}
    <p class="muted small">
      A slot plays one of its clips at a time. Click an empty cell to record one, or drop a pattern on it.
    </p>
  {/if}
</section>

<style>
  p {
    padding: 7px 8px 0;
    contain: inline-size;
  }
  section {
    padding: 3px 12px 0 8px;
  }
  [role='row'] {
    display: grid;
    grid-template: calc(var(--slot-height) - 4px) / repeat(var(--columns), minmax(84px, 1fr));
    column-gap: 5px;
    margin-bottom: 4px;
  }
</style>
