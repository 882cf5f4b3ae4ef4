<script lang="ts">
  import { laneKey } from '../../core/model/pattern/pattern'
  import { clipNumbers } from '../../core/model/set/clips'
  import { slotDestination } from '../hardware/control-view'
  import { takesGesture } from '../library/carried-gesture.svelte'
  import { slotRows } from '../slots/slot-rows.svelte'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { workspace } from '../state/workspace.svelte'
  import { laneColours } from '../ui/lane-colours'
  import ClipChooser from './ClipChooser.svelte'
  import { folding } from './folding.svelte'
  import { laneTitle } from './lane-text'
  import LaneBody from './LaneBody.svelte'
  import LaneHeader from './LaneHeader.svelte'
  import Rows from './Rows.svelte'
  import Ruler from './Ruler.svelte'
  import { laneSelection } from './select/lane-selection.svelte'
  import StillLanes from './StillLanes.svelte'
  import { viewport } from './viewport.svelte'

  const pattern = $derived(laneSelection.shown.pattern)
  const { inView, still } = $derived(folding.arrange(pattern))
  const rows = $derived.by(() => {
    if (!pattern) return []
    // Of all the lanes, so that folding or enlarging changes no colour.
    const colours = laneColours(pattern.lanes, session.set.knobs, slotDestination())
    const colourOf = new Map(pattern.lanes.map((lane, index) => [lane, colours[index]!]))
    return inView.map((lane) => ({ pattern, lane, colour: colourOf.get(lane)! }))
  })
</script>

<ClipChooser />
{#if rows.length > 0}
  <Ruler />
  <Rows items={rows} keyOf={({ lane }) => laneKey(lane)}>
    {#snippet row({ pattern, lane, colour })}
      <div
        class="lane"
        role="group"
        aria-label="Lane {laneTitle(lane, slotDestination())}"
        style:--colour={colour}
        use:takesGesture={lane.kind === 'control' ? { target: lane.target, slot: selection.number } : null}
      >
        <LaneHeader {lane} />
        <LaneBody {pattern} {lane} {colour} />
      </div>
    {/snippet}
  </Rows>
  {#if pattern && still.length > 0}<StillLanes {pattern} lanes={still} />{/if}
{:else}
  <div class="empty-state">
    {#if viewport.taking}
      <h3>Ready to record</h3>
      <p>Turn a knob or play a note: the take begins with your first move. <kbd>R</kbd> closes the loop.</p>
    {:else if selection.status.phase === 'starting'}
      <h3>The pattern arrives on the next bar</h3>
    {:else}
      <h3>Nothing in this {clipNumbers(selection.slot).length > 0 ? 'clip' : 'slot'} yet</h3>
      <p>
        Press <kbd>R</kbd>, turn a knob or play the keys <kbd>A</kbd> to <kbd>K</kbd>, and press <kbd>R</kbd> again.
      </p>
      <p>
        Or play first, and press <kbd>C</kbd> to capture it. You can also add a lane and draw, or drop a file here.
      </p>
      {#if slotRows.free.length === session.set.slots.length}
        <div class="row">
          <button
            class="small"
            title="Show the library’s drums, bass and chords"
            onclick={() => workspace.showTab('Library')}
          >
            Begin with a groove
          </button>
          <button
            class="small"
            title="A whole piece, made of clips, scenes and a song"
            onclick={() => session.request({ type: 'openDemo' })}
          >
            Open the Demo Set
          </button>
        </div>
      {/if}
    {/if}
  </div>
{/if}
