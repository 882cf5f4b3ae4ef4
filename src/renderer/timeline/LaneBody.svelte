<script lang="ts">
  import { untrack } from 'svelte'
  import { valueAt } from '../../core/model/pattern/curves'
  import {
    laneKey,
    loopSpan,
    spanLength,
    type Lane,
    type NoteLane,
    type Pattern,
    type Span,
  } from '../../core/model/pattern/pattern'
  import { controlView, slotDestination } from '../hardware/control-view'
  import { chordOf } from '../keys/key-press'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { followDrag } from '../ui/drag'
  import { takesSamples, type SampleTarget } from '../ui/sample-targets'
  import Canvas from './Canvas.svelte'
  import type { LaneView, LanePoint } from './edit/editor'
  import { dragToErase, dragToScroll, editorFor, toolbox } from './edit/tools.svelte'
  import { frameTravel } from '../state/frames'
  import { lapSpan, traceLap } from './gesture-picture'
  import { snap } from './grid'
  import { heardLane } from './heard'
  import { laneTitle } from './lane-text'
  import LaneMotion from './LaneMotion.svelte'
  import LaneTags from './LaneTags.svelte'
  import { paintGrid, paintLane } from './paint/lane'
  import { paintRows, paintSelected } from './paint/notes'
  import { paintRepeating } from './paint/repeats'
  import type { Surface } from './paint/surface'
  import { pitchNames } from './pitch-names'
  import PitchLabels from './PitchLabels.svelte'
  import { pitchAtY, steadyRows } from './scales'
  import { followCursor, shownNotes, toggleNote } from './select/selecting'
  import { laneSelection } from './select/lane-selection.svelte'
  import { SelectPointer, type Box } from './select/pointer'
  import SelectionMarks from './select/SelectionMarks.svelte'
  import { fractionAcross, placeAcross } from './spans'
  import { playsAsStored } from './trace'
  import { viewport } from './viewport.svelte'

  const { pattern, lane, colour }: { pattern: Pattern; lane: Lane; colour: string } = $props()

  let body: HTMLElement
  let height = $state(0)
  let pointer = $state.raw<LanePoint | null>(null)
  let erasing = $state.raw<Span | null>(null)
  let box = $state.raw<Box | null>(null)

  const heard = $derived(heardLane(selection.slot, pattern, lane))
  const rowsFor = steadyRows()
  const { destination, transpose } = $derived(selection.slot)
  const names = $derived(
    lane.kind === 'notes' ? pitchNames({ destination, transpose }, lane, session.set.instruments) : undefined,
  )
  let heldRows: ReturnType<typeof rowsFor> | undefined
  const rows = $derived.by(() => {
    // During a drag the rows stay, or the notes would run from the pointer.
    if (heard.kind === 'notes' && !(heldRows && laneSelection.dragged))
      heldRows = rowsFor(heard, height, names!.kit)
    return heldRows
  })
  const selected = $derived(lane.kind === 'notes' ? shownNotes(pattern, lane) : undefined)
  const { motion, phase } = $derived(selection.status)
  /** An edit works on the stored curve, so that is what it shows. */
  const isEdited = $derived.by(() => {
    const isAimedAt = pointer !== null && toolbox.tool !== 'select'
    return (
      isAimedAt ||
      cursor !== null ||
      laneSelection.selectedLanes.some((each) => laneKey(each) === laneKey(lane))
    )
  })
  const isTraced = $derived(!playsAsStored(lane) && !viewport.taking && !isEdited)
  const lap = $derived(isTraced && motion ? Math.floor(frameTravel(motion) / spanLength(lapSpan())) : 0)
  const tracer = $derived(isTraced && lane.kind === 'control' ? traceLap(pattern, lane, lap) : undefined)
  const picture = $derived(tracer?.())
  const loop = $derived(isTraced ? lapSpan() : loopSpan(pattern, lane))
  const repeats = $derived({
    loop,
    until: viewport.taking || lane.settings.trigger ? loop.end : viewport.lanesEnd,
    direction: selection.slot.direction,
  })
  const outsideLoop = $derived(
    [
      { start: 0, end: loop.start },
      { start: repeats.until, end: viewport.whole.end },
    ].filter((span) => !viewport.taking && spanLength(span) > 0),
  )
  const until = $derived(viewport.taking ? pattern.length : Infinity)
  // The prop is read anew with every change to the pattern. This changes only with the colour, and so spares a repaint.
  const ink = $derived(colour)

  const view: LaneView = {
    get lane() {
      return lane
    },
    get heard() {
      return heard
    },
    get address() {
      return { ...selection.cell, lane: laneKey(lane) }
    },
    get rows() {
      return rows
    },
    get names() {
      return names
    },
    get height() {
      return height
    },
  }
  const editor = editorFor(view)
  const selector = new SelectPointer(view, editor, (dragged) => (box = dragged))
  const drawing = $derived(toolbox.tool === 'draw')
  const cursor = $derived(editor.cursor)
  const readout = $derived.by(() => {
    const time = pointer?.time ?? cursor?.start
    if (time === undefined) return null
    const place = pointer ? snap(time, viewport.grid, Math.floor) : time
    const text = `${viewport.describe(place)} · ${pointer ? describe(pointer) : cursor!.text}`
    return { text, across: fractionAcross(viewport.view, time) }
  })
  const grip = $derived(
    toolbox.tool === 'erase'
      ? 'cell'
      : ((pointer && editor.gripAt?.(pointer)) ??
          (drawing ? 'crosshair' : ((pointer && selector.gripAt(pointer)) ?? 'default'))),
  )

  $effect(() => {
    if (cursor) untrack(() => followCursor(lane, cursor))
  })
  // An edit of the selection may have taken the cursor's note away.
  $effect(() => {
    if (laneSelection.chosen && !laneSelection.caret) untrack(() => editor.showCursor(false))
  })

  $effect(() => {
    const key = laneKey(lane)
    if (rows?.only) laneSelection.drumRows.set(key, rows.only)
    return () => laneSelection.drumRows.delete(key)
  })

  // The whole row takes them, so that the names beside the notes do too.
  $effect(() => takesSamples(hitAt)(body.parentElement!))

  function describe(point: LanePoint): string {
    const value = picture && valueAt(picture.heard, point.time)
    if (!picture || value === undefined) return editor.describe(point, drawing)
    return controlView(picture.heard.target, slotDestination()).format(value)
  }

  function hitAt(event: MouseEvent): SampleTarget | undefined {
    if (!rows || !names?.kit || destination.kind !== 'instrument') return undefined
    const key = pitchAtY(rows, lanePointOf(event).y)
    return { place: { slot: selection.number, key }, name: names.name(key) }
  }

  function paint(surface: Surface): void {
    const timed = { ...surface, unit: viewport.unit }
    for (const curve of picture?.behind ?? []) paintLane({ ...timed, line: 'faint' }, curve, ink)
    // What lies beyond a shortened lane's end is not heard, but can still be edited.
    if (repeats.until > loop.end && lane.times.at(-1)! > loop.end)
      paintLane(timed, lane, 'var(--track)', until, rows)
    paintRepeating(timed, repeats, (part) => paintLane(part, picture?.heard ?? heard, ink, until, rows))
    if (selected) paintSelected(surface, selected, rows!)
    if (rows) paintRows(surface, rows, names!)
    paintGrid(surface, viewport.grid)
  }

  function lanePointOf(event: MouseEvent): LanePoint {
    const { top } = body.getBoundingClientRect()
    return { time: viewport.timeAt(event, body), y: (event.clientY - top) / height, free: event.altKey }
  }

  function onpointerdown(event: PointerEvent): void {
    if (viewport.taking) return
    const point = lanePointOf(event)
    editor.showCursor(false)
    const erases = event.button === 2 || (event.button === 0 && toolbox.tool === 'erase')
    if (event.button !== 1 && (erases || drawing)) laneSelection.clear()
    const edit = erases
      ? dragToErase(view, point, (span) => (erasing = span))
      : event.button === 0 && (drawing ? editor.press(point, true) : selector.press(point, event.shiftKey))
    const drag = edit || dragToScroll(point)
    followDrag(event, (move) => drag.move(lanePointOf(move)), drag.end)
  }

  function onkeydown(event: KeyboardEvent): void {
    const chord = chordOf(event)
    // Undo may take the selected note away.
    if (chord === 'Esc' || /^Ctrl.*Z$/.test(chord)) return editor.showCursor(false)
    if (viewport.taking) return
    if (chord === 'Shift+Enter' && cursor?.note)
      toggleNote(lane as NoteLane, cursor.note, laneSelection.chosen)
    else if (!editor.key(chord)) return
    // The cursor leaves a span, but goes from note to note while a group is gathered.
    else if (!laneSelection.chosen?.lanes.some(({ notes }) => notes)) laneSelection.chosen = null
    pointer = null
    event.preventDefault()
  }

  function ondblclick(event: MouseEvent): void {
    if (toolbox.tool !== 'select' || viewport.taking || event.shiftKey) return
    if (editor.doubleClick) editor.doubleClick(lanePointOf(event))
    else laneSelection.chosen = laneSelection.whole([lane])
  }
</script>

{#if heard.kind === 'notes' && rows && names}<PitchLabels lane={heard} {rows} {names} {height} />{/if}
<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (an application takes keys) -->
<div
  bind:this={body}
  bind:clientHeight={height}
  class="lane-body"
  role="application"
  tabindex="0"
  aria-label="Edit {laneTitle(lane, slotDestination())}"
  style:cursor={grip}
  {onpointerdown}
  {onkeydown}
  onpointermove={(event) => (pointer = event.buttons && cursor ? null : lanePointOf(event))}
  onpointerleave={() => (pointer = null)}
  {ondblclick}
  oncontextmenu={(event) => event.preventDefault()}
  onwheel={(event) => viewport.followWheel(event, lanePointOf(event).time)}
  onfocus={() => body.matches(':focus-visible') && editor.showCursor(true)}
  onblur={() => editor.showCursor(false)}
>
  <Canvas view={viewport.view} {paint} />
  {#each outsideLoop as span, index (index)}
    <div class="overlay outside" style={placeAcross(viewport.view, span)}></div>
  {/each}
  {#if repeats.until > loop.end}
    <div
      class="overlay repeats"
      style={placeAcross(viewport.view, { start: loop.end, end: repeats.until })}
    ></div>
  {/if}
  <SelectionMarks lane={laneKey(lane)} {box} showsCaret={!cursor} />
  {#if erasing}<div class="overlay erasing" style={placeAcross(viewport.view, erasing)}></div>{/if}
  {#if motion && phase !== 'starting'}<LaneMotion
      {pattern}
      {lane}
      shown={picture?.heard ?? heard}
      {isTraced}
      {repeats}
      {motion}
    />{/if}
  {#if lane.kind === 'control'}<LaneTags {lane} />{/if}
  {#if cursor}
    <div
      class="overlay cursor"
      style="{placeAcross(viewport.view, cursor)}; top: {cursor.y * 100}%; height: {cursor.thickness}px"
    ></div>
  {/if}
  {#if readout}
    <div
      class="overlay readout small numeric"
      class:flipped={readout.across > 0.6}
      style:--across="{readout.across * 100}%"
    >
      {readout.text}
    </div>
  {/if}
  <span class="visually-hidden" aria-live="polite">{pointer ? '' : readout?.text}</span>
</div>

<style>
  .outside {
    background: color-mix(in srgb, var(--bg) 70%, transparent);
  }
  .repeats {
    border-left: 1px dashed var(--muted);
    background: color-mix(in srgb, var(--bg) 35%, transparent);
  }
  .erasing {
    background: color-mix(in srgb, var(--danger) 30%, transparent);
  }
  .cursor {
    min-width: 6px;
    translate: 0 -50%;
    border: 1.5px solid var(--text);
    border-radius: 3px;
  }
  .readout {
    inset: 3px auto auto calc(var(--across) + 18px);
    height: auto;
    padding: 1px 6px;
    border-radius: 4px;
    background: var(--raised);
    white-space: nowrap;
  }
  .flipped {
    inset: 3px calc(100% - var(--across) + 10px) auto auto;
  }
</style>
