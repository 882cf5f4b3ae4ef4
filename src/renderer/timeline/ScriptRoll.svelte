<script lang="ts" module>
  import { session } from '../state/session.svelte'
  import { ROLL_SECONDS, ScriptHistory } from './script-history'

  // The module listens from the start, so that the roll is already full when it is first shown.
  let history = $state.raw(new ScriptHistory())
  let historyEnd = $state(-Infinity)

  session.scriptEvents.listen((events) => {
    for (const event of events) history.add(event)
    historyEnd = history.end
  })
  session.replaced.listen(() => {
    history = new ScriptHistory()
    historyEnd = -Infinity
  })
</script>

<script lang="ts">
  import { laneKey } from '../../core/model/pattern/pattern'
  import { frameTime } from '../state/frames'
  import { controlGroup, formatValue } from '../ui/control-text'
  import { laneColours } from '../ui/lane-colours'
  import Canvas from './Canvas.svelte'
  import { laneName, laneTitle } from './lane-text'
  import { paintLane } from './paint/lane'
  import Rows from './Rows.svelte'

  /** The roll shows each message as it was sent. */
  const AS_SENT = { kind: 'port', port: '', midiChannel: null } as const
  const FRAMES_PER_SECOND = 30
  /** It rolls on through rests up to this long, and then stands still. */
  const REST_SECONDS = 3

  const now = $derived.by(() => {
    const still = historyEnd + REST_SECONDS
    return session.engineNow() >= still
      ? still
      : Math.floor(frameTime() * FRAMES_PER_SECOND) / FRAMES_PER_SECOND
  })
  const view = $derived({ start: now - ROLL_SECONDS, end: now })
  const lanes = $derived(Number.isFinite(now) ? history.lanesAt(now) : [])
  const colours = $derived(laneColours(lanes, session.set.knobs, AS_SENT))
</script>

{#if lanes.length > 0}
  <Rows items={lanes} keyOf={laneKey} lowest={48}>
    {#snippet row(lane, index)}
      <div
        class="lane"
        role="group"
        aria-label="Script lane {laneTitle(lane, AS_SENT)}"
        style:--colour={colours[index]}
      >
        <div class="lane-header">
          <h3 class="truncate">{laneName(lane, AS_SENT)}</h3>
          <p class="truncate small muted numeric">
            {lane.kind === 'control'
              ? `${controlGroup(lane.target, session.declared)} · ${formatValue(lane.target, session.value(lane.target), session.declared)}`
              : `The last ${ROLL_SECONDS} seconds`}
          </p>
        </div>
        <div class="lane-body">
          <Canvas {view} paint={(surface) => paintLane(surface, lane, colours[index]!)} />
        </div>
      </div>
    {/snippet}
  </Rows>
{:else}
  <div class="empty-state">
    <h3>The script has played nothing yet</h3>
    <p>Its notes and slides roll by here. Write and run one in the Script tab.</p>
  </div>
{/if}
