<script lang="ts">
  import { streamValue, type ControlRamp } from '../../core/model/macros/ramps'
  import type { Macro, MacroTarget } from '../../core/model/set/macro'
  import { MAX_CURVE } from '../../core/model/set/mapping'
  import { fitToRange } from '../../core/util/range'
  import { session } from '../state/session.svelte'
  import IconButton from '../ui/IconButton.svelte'
  import { rampView } from './ramp-view'

  const { macro, ramp }: { macro: Macro; ramp: ControlRamp } = $props()

  const ENDS = ['from', 'to'] as const
  const view = $derived(rampView(ramp))
  /** The edits of one drag share an id, which makes them one step to undo. */
  let drag = crypto.randomUUID()

  /** `change` gets each of the ramp's targets, with its place among the ramp's streams. */
  function update(change: (target: MacroTarget, index: number) => MacroTarget | [], gesture?: string): void {
    const targets = macro.targets.flatMap((each) => {
      const index = ramp.streams.indexOf(each.target)
      return index < 0 ? each : change(each, index)
    })
    session.send({ type: 'macro.set', name: macro.name, targets, gesture })
  }

  function setEnd(end: (typeof ENDS)[number], input: HTMLInputElement): void {
    const [text, typed] = [input.value, view.parse(input.value)]
    input.value = view.format(ramp[end])
    if (typed === undefined) return session.warn(`“${text}” is not a value for ${view.title}.`)
    const value = fitToRange(ramp.range, typed)
    update((each, index) => ({ ...each, [end]: streamValue(ramp, index, value) }))
  }

  function setCurve(curve: number): void {
    update((each) => ({ ...each, curve }), drag)
  }
</script>

<tr>
  <td class="truncate" title={view.title}>{view.title}</td>
  {#each ENDS as end (end)}
    <td>
      <input
        class="small numeric"
        aria-label="{view.title} {end}"
        value={view.format(ramp[end])}
        onchange={(event) => setEnd(end, event.currentTarget)}
      />
    </td>
  {/each}
  <td>
    <input
      type="range"
      aria-label="{view.title} curve"
      title="To the left it starts quickly, to the right slowly. A double click makes it even."
      min={-MAX_CURVE}
      max={MAX_CURVE}
      step="0.25"
      value={ramp.curve}
      oninput={(event) => setCurve(event.currentTarget.valueAsNumber)}
      onchange={() => (drag = crypto.randomUUID())}
      ondblclick={() => setCurve(0)}
    />
  </td>
  <td><IconButton icon="close" label="Drop {view.title}" onclick={() => update(() => [])} /></td>
</tr>

<style>
  input {
    width: 100%;
    vertical-align: middle;
  }
  td:last-child {
    padding: 0;
  }
</style>
