<script lang="ts">
  import '@fontsource/tiny5/latin-400.css'
  import { SCREEN } from '../../core/model/contract/screen'
  import { session } from '../state/session.svelte'
  import { paintScreen, SCREEN_FONT } from './paint-screen'

  let canvas: HTMLCanvasElement
  let hasFont = $state(false)
  const picture = $derived(session.live.screen)

  void document.fonts.load(`${SCREEN.fontSize}px ${SCREEN_FONT}`).then(() => (hasFont = true))

  $effect(() => {
    const shown = hasFont && picture
    if (!shown) return
    const frame = requestAnimationFrame(() => canvas.getContext('2d')!.putImageData(paintScreen(shown), 0, 0))
    return () => cancelAnimationFrame(frame)
  })
</script>

<div role="img" aria-label="The script’s screen">
  <canvas bind:this={canvas} width={SCREEN.width} height={SCREEN.height}></canvas>
</div>

<style>
  div {
    min-width: 0;
    min-height: 0;
    border-radius: var(--radius);
    background: black;
  }
  canvas {
    display: block;
    width: 100%;
    height: 100%;
    image-rendering: pixelated;
    object-fit: contain;
  }
</style>
