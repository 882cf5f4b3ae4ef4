<script lang="ts">
  import { MAX_TEMPO, MIN_TEMPO } from '../../core/time/clock'
  import { clamp } from '../../core/util/numbers'
  import { session } from '../state/session.svelte'
  import { followDrag } from '../ui/drag'
  import InlineInput from '../ui/InlineInput.svelte'
  import { globalAction, learnable } from '../ui/learn.svelte'
  import { gatherWheel } from '../ui/wheel'

  const PIXELS_PER_BPM = 4
  const KEY_STEPS: Readonly<Record<string, number>> = { ArrowUp: 1, ArrowDown: -1, PageUp: 10, PageDown: -10 }
  const gather = gatherWheel()
  let typing = $state(false)
  // A local copy of the tempo, so that quick steps add up before the engine has reported the earlier ones.
  const reported = $derived(session.live.transport.tempo)
  let tempo = $derived(reported)

  function setTempo(bpm: number): void {
    if (session.live.midi.clock === 'following') {
      return session.notify({
        level: 'info',
        text: 'The tempo follows the MIDI clock. Choose the internal clock to set it.',
      })
    }
    tempo = clamp(bpm, MIN_TEMPO, MAX_TEMPO)
    session.send({ type: 'transport.tempo', bpm: tempo })
  }

  function nudge(step: number, fine: boolean, from = tempo): void {
    setTempo(Number((from + step * (fine ? 0.1 : 1)).toFixed(1)))
  }

  function onpointerdown(start: PointerEvent): void {
    const from = tempo
    let moved = false
    const move = (event: PointerEvent): void => {
      const steps = Math.trunc((start.clientY - event.clientY) / PIXELS_PER_BPM)
      moved ||= steps !== 0
      if (moved) nudge(steps, event.shiftKey, from)
    }
    followDrag(start, move, () => (typing = !moved))
  }

  function onwheel(event: WheelEvent): void {
    const step = Math.sign(gather(event))
    if (step) nudge(step, event.shiftKey)
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = KEY_STEPS[event.key]
    if (step) nudge(step, event.shiftKey)
    else if (event.key === 'Enter') typing = true
    else return
    event.preventDefault()
  }

  function finishTyping(text: string | null): void {
    typing = false
    if (text === null || text === tempo.toFixed(1)) return
    const bpm = Number.parseFloat(text.replace(',', '.'))
    if (bpm >= MIN_TEMPO && bpm <= MAX_TEMPO) setTempo(bpm)
    else session.warn(`“${text}” is not a tempo. Type a number from ${MIN_TEMPO} to ${MAX_TEMPO}.`)
  }
</script>

<div class="tempo">
  <div
    role="spinbutton"
    tabindex="0"
    aria-label="Tempo"
    aria-valuemin={MIN_TEMPO}
    aria-valuemax={MAX_TEMPO}
    aria-valuenow={Number(tempo.toFixed(1))}
    title="Tempo. Click to type it; drag, scroll or use the arrows, finer with Shift."
    use:learnable={globalAction('tempo')}
    {onpointerdown}
    {onkeydown}
    {onwheel}
  >
    <strong class="numeric">{tempo.toFixed(1)}</strong> <span class="muted small">BPM</span>
  </div>
  {#if typing}
    <div class="typing">
      <InlineInput label="Tempo in BPM" value={tempo.toFixed(1)} ondone={finishTyping} />
    </div>
  {/if}
</div>

<style>
  .tempo {
    position: relative;
    flex: none;
    width: 80px;
  }
  [role='spinbutton'] {
    height: var(--control-height);
    border-radius: var(--radius);
    background: var(--raised);
    line-height: var(--control-height);
    text-align: center;
    cursor: ns-resize;
  }
  strong {
    font-weight: 600;
  }
  .typing {
    position: absolute;
    inset: 2px;
  }
</style>
