<script lang="ts">
  import { frameBeat } from '../state/frames'
  import { session } from '../state/session.svelte'
  import { barAndBeat } from '../ui/time-text'

  const text = $derived.by(() => {
    if (!session.live.transport.running) return '1.1'
    // The clock runs on through a jump in the song, but the ruler's bars are the ones to show.
    const { following, startBeat } = session.live.song
    const beat = frameBeat() - (following ? (startBeat ?? 0) : 0)
    const { bar, count } = barAndBeat(beat, session.set.signature)
    // The beat is negative during a count-in.
    return bar > 0 ? `${bar}.${count}` : `−${1 - bar}.${count}`
  })
</script>

<span
  class="numeric"
  class:muted={!session.live.transport.running}
  role="timer"
  aria-label="Bar and beat"
  title="Bar and beat"
>
  {text}
</span>
