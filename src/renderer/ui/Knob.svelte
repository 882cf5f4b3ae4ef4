<script lang="ts">
  import { mappingTargetFor } from '../../core/midi/mapping/targets'
  import { isLayer, layersKey } from '../../core/model/pattern/layers'
  import type { ControlTarget } from '../../core/model/pattern/target'
  import { clamp } from '../../core/util/numbers'
  import { fitToRange, fromFraction, toFraction, turnedBy, type Range } from '../../core/util/range'
  import { controlKey, controlView, liveDestination, pinned } from '../hardware/control-view'
  import { takesGesture } from '../library/carried-gesture.svelte'
  import KnobGesture from '../knobs/KnobGesture.svelte'
  import { isInHand, loopingLanes } from '../knobs/looping-lanes.svelte'
  import { session } from '../state/session.svelte'
  import Crossfader from './Crossfader.svelte'
  import Dial from './Dial.svelte'
  import { followDrag } from './drag'
  import Fader from './Fader.svelte'
  import InlineInput from './InlineInput.svelte'
  import { globalAction, learn, learnable } from './learn.svelte'
  import { gatherWheel, wheelDistance } from './wheel'

  interface Props {
    target: ControlTarget
    /** A compact one has its name beside it. A fader takes the height of its parent, and a slider its width. */
    look?: 'knob' | 'compact' | 'fader' | 'slider'
    /** The dial's width in pixels. */
    size?: number
    /** A CSS colour for the arc. */
    colour?: string
    /** Its number, if it is one of the eight knobs of the Knobs tab. */
    number?: number
  }
  const { target, look = 'knob', size = 48, colour, number }: Props = $props()

  const DRAG_PIXELS = 200
  const WHEEL_PIXELS = 4000
  const FINE = 0.1
  /** Until the engine has echoed a move, the knob shows the hand's value. */
  const ECHO_MS = 250
  const KEY_STEPS: Readonly<Record<string, number>> = {
    ArrowUp: 0.01,
    ArrowRight: 0.01,
    ArrowDown: -0.01,
    ArrowLeft: -0.01,
    PageUp: 0.1,
    PageDown: -0.1,
    Home: -1,
    End: 1,
  }

  const gather = gatherWheel()
  let handValue = $state<number>()
  let typing = $state<string>()
  let echoTimer: ReturnType<typeof setTimeout>

  const to = $derived(liveDestination())
  const control = $derived(controlView($state.snapshot(target), to))
  const range: Range = $derived(control.range ?? { min: 0, max: 1 })
  const value = $derived(handValue ?? control.value())
  const text = $derived(control.format(value))
  const roomy = $derived(size >= 60)
  const name = $derived(control.title)
  const mappingTarget = $derived(
    number && session.set.followingKnobs.includes(number)
      ? ({ kind: 'knob', number } as const)
      : (mappingTargetFor(control.mapped) ?? null),
  )
  const mapping = $derived(
    (number && learn.mappingOf({ kind: 'knob', number })) ||
      learn.mappingOf(mappingTargetFor(control.mapped)) ||
      learn.mappingOf(mappingTargetFor(pinned(control.mapped))),
  )
  const keys = $derived([target, control.mapped].map((each) => controlKey(each, to)))
  const isOurs = (key: string): boolean => keys.includes(key)
  const loops = $derived(
    loopingLanes().filter(({ slot, lane }) => isOurs(controlKey(lane.target, slot.destination))),
  )
  const looping = $derived(loops.at(-1))
  const inHand = $derived(loops.some((each) => isInHand(each.number, each.lane)))
  const heard = $derived(
    loops.some(({ lane }) => isLayer(lane))
      ? clamp(toFraction(range, value) + (session.latest(layersKey(keys[1]!)) ?? 0), 0, 1)
      : undefined,
  )
  const turning = $derived(
    session.live.turning.listening.some(isOurs) ? 'listening' : looping ? 'looping' : 'still',
  )

  function turnTo(next: number, held = false): void {
    handValue = fitToRange(range, next)
    for (const [target, value] of control.split(handValue))
      session.send({ type: 'hand.control', target, value, held })
    clearTimeout(echoTimer)
    if (!held) echoTimer = setTimeout(() => (handValue = undefined), ECHO_MS)
  }

  function turnBy(step: number): void {
    turnTo(turnedBy(range, value, step))
  }

  function reset(): void {
    turnTo(control.initial)
  }

  function onpointerdown(start: PointerEvent): void {
    if (start.button !== 0) return
    let fraction = toFraction(range, value)
    let last = start
    const { clientWidth, clientHeight } = start.currentTarget as Element
    const across = look === 'fader' ? Infinity : look === 'slider' ? clientWidth : DRAG_PIXELS
    const up = look === 'slider' ? Infinity : look === 'fader' ? clientHeight : DRAG_PIXELS
    turnTo(value, true)
    const move = (event: PointerEvent): void => {
      const step = (event.clientX - last.clientX) / across + (last.clientY - event.clientY) / up
      fraction = clamp(fraction + step * (event.shiftKey ? FINE : 1), 0, 1)
      last = event
      turnTo(fromFraction(range, fraction), true)
    }
    followDrag(start, move, () => turnTo(value))
  }

  function onwheel(event: WheelEvent): void {
    event.preventDefault()
    const distance = range.stepped ? gather(event) : wheelDistance(event)
    if (distance) turnBy((distance / WHEEL_PIXELS) * (event.shiftKey ? FINE : 1))
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return
    const step = KEY_STEPS[event.key]
    if (step) turnBy(event.shiftKey ? step * FINE : step)
    else if (event.key === 'Delete' || event.key === 'Backspace') reset()
    else if (event.key === 'Enter') typing = text
    else return
    event.preventDefault()
  }

  function finishTyping(typed: string | null): void {
    const changed = typed !== null && typed !== typing
    typing = undefined
    if (!changed) return
    const parsed = control.parse(typed)
    if (parsed !== undefined) return turnTo(parsed)
    const limits = `${control.format(range.min)} to ${control.format(range.max)}`
    session.warn(`“${typed}” is not a value for ${name}, which goes from ${limits}.`)
  }
</script>

<div class={['knob', look]} style:--knob-colour={colour}>
  <div
    class="dial"
    role="slider"
    tabindex="0"
    aria-label={name}
    aria-valuemin={range.min}
    aria-valuemax={range.max}
    aria-valuenow={value}
    aria-valuetext={text}
    data-turning={turning}
    title="{name}{mapping ? `, on ${mapping}` : ''}. {session.parameter(target)?.help ??
      ''}&#10;Drag, scroll or use the arrows; Shift is finer. Enter types a value; a double click resets."
    style:--size="{size}px"
    use:takesGesture={{ target: control.mapped }}
    use:learnable={mappingTarget}
    {onpointerdown}
    {onwheel}
    {onkeydown}
    ondblclick={reset}
  >
    {#if look === 'fader'}
      <Fader fraction={toFraction(range, value)} mark={toFraction(range, 0)} />
    {:else if look === 'slider'}
      <Crossfader fraction={toFraction(range, value)} />
    {:else}
      <Dial fraction={toFraction(range, value)} origin={control.origin} short={turning !== 'still'} {heard} />
      {#if turning === 'listening'}
        <div class="listening" role="img" aria-label="Listening to {name}"></div>
      {:else if looping && look === 'knob'}
        <KnobGesture {looping} label="The loop of {name}" />
      {/if}
    {/if}
  </div>
  {#if look === 'knob' || look === 'compact'}<span
      class="name truncate"
      class:small={!roomy}
      class:in-hand={inHand}
      title={inHand
        ? 'The last knob: Shift+V varies it, and Shift+[ and Shift+] step through its takes'
        : undefined}
    >
      {control.name}
    </span>{/if}
  <button class="value quiet numeric" tabindex="-1" title="Type a value" onclick={() => (typing = text)}>
    <span class="truncate">{text}{mapping && roomy ? ` · ${mapping}` : ''}</span>
  </button>
  {#if session.live.turning.offered.some(isOurs)}
    <button
      class="offer primary small"
      title="It went one way, so it stays. Loop the turn anyway (Shift+L)"
      use:learnable={globalAction('loopThat')}
      onclick={() => session.send({ type: 'turning.loop', target: control.mapped })}
    >
      Loop that
    </button>
  {/if}
  {#if typing !== undefined}
    <div class="typing"><InlineInput label="Value of {name}" value={typing} ondone={finishTyping} /></div>
  {/if}
</div>

<style>
  .knob {
    position: relative;
    display: grid;
    min-width: 68px;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    justify-items: center;
  }
  .dial {
    position: relative;
    width: var(--size);
    margin-bottom: 2px;
    border-radius: 12px;
    cursor: ns-resize;
    touch-action: none;
  }
  [data-turning='listening'] {
    --knob-colour: var(--danger);
  }
  .listening {
    position: absolute;
    inset: 43.2% 40% 35.1%;
    border-radius: 50%;
    background: var(--danger);
  }
  .offer {
    --control-height: 20px;
    position: absolute;
    inset: auto auto 16px;
    padding: 0 7px;
  }
  .name {
    max-width: 100%;
    font-weight: 600;
  }
  .value {
    width: 100%;
    height: 17px;
    padding: 0;
    contain: inline-size;
    font-size: 11px;
    cursor: text;
  }
  .typing {
    position: absolute;
    inset: auto 0 -3px;
  }
  .compact {
    grid-template-columns: auto minmax(0, 1fr);
    justify-items: start;
    align-items: center;
    column-gap: 4px;
    line-height: 13px;
  }
  .compact .dial {
    grid-row: span 2;
  }
  .compact .name {
    color: var(--muted);
    font-weight: normal;
    /* "Delay send" gives up its second word, and not its last letters. */
    max-height: 13px;
    white-space: normal;
  }
  .compact .value {
    color: var(--text);
    justify-content: start;
    height: 13px;
  }
  .fader {
    min-width: 0;
    grid-template-rows: minmax(0, 1fr) 22px;
    place-items: center start;
  }
  .fader .dial {
    width: 28px;
    height: 100%;
    margin: 0;
    border-radius: 4px;
  }
  .slider {
    grid-template-columns: minmax(0, 1fr) 36px;
    align-items: center;
  }
  .slider .dial {
    width: 100%;
    height: 24px;
    margin: 0;
    border-radius: 4px;
    cursor: ew-resize;
  }
  .slider .offer {
    inset: auto auto -16px;
  }
  :is(.compact, .fader, .slider) [data-turning='looping'] {
    --knob-colour: var(--accent);
  }
  .fader .value {
    justify-content: start;
  }
  :is(.compact, .fader) .offer {
    z-index: 1;
    inset: auto auto 0 0;
    padding: 0 4px;
  }
</style>
