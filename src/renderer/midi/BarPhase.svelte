<script lang="ts">
  import { beatsPerBar } from '../../core/model/set/set'
  import { beatAt } from '../../core/time/clock'
  import { modulo } from '../../core/util/numbers'
  import { frameTime } from '../state/frames'
  import { session } from '../state/session.svelte'

  const { signature } = $derived(session.set)
  // The engine runs ahead of what is heard.
  const heardBeat = $derived(
    beatAt(session.live.transport.origin, frameTime() - session.live.midi.clockSettings.latency),
  )
  const count = $derived(Math.floor(modulo(heardBeat / beatsPerBar(signature), 1) * signature.beats) + 1)
</script>

<span
  class="phase"
  role="meter"
  aria-label="Beat of the shared bar"
  aria-valuemin={1}
  aria-valuemax={signature.beats}
  aria-valuenow={count}
  style:--filled="{(100 * count) / signature.beats}%"
></span>

<style>
  .phase {
    flex: none;
    width: 12px;
    height: 12px;
    border-radius: 50%;
    background: conic-gradient(var(--accent) var(--filled), var(--track) 0);
    box-shadow: 0 0 0 1px var(--muted);
  }
</style>
