<script module lang="ts">
  import { MediaQuery } from 'svelte/reactivity'

  const systemIsDark = new MediaQuery('prefers-color-scheme: dark')
  const resolved: Record<string, string> = {}
</script>

<script lang="ts">
  import { devicePixelRatio } from 'svelte/reactivity/window'
  import type { Span } from '../../core/model/pattern/pattern'
  import { session } from '../state/session.svelte'
  import type { Surface } from './paint/surface'

  /** `paint` runs again only when something that it read has changed. */
  const { view, paint }: { view: Span; paint: (surface: Surface) => void } = $props()
  let canvas: HTMLCanvasElement
  let box = $state.raw<DOMRectReadOnly>()

  const theme = $derived(`${session.app.preferences.theme} ${systemIsDark.current}`)

  function resolve(colour: string): string {
    const key = `${theme} ${colour}`
    if (!resolved[key]) {
      canvas.style.color = colour
      resolved[key] = getComputedStyle(canvas).color
    }
    return resolved[key]
  }

  $effect(() => {
    if (!box?.width || !box.height) return
    const density = devicePixelRatio.current ?? 1
    const width = Math.round(box.width * density)
    const height = Math.round(box.height * density)
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height })
    const context = canvas.getContext('2d')!
    context.clearRect(0, 0, width, height)
    paint({ context, width, height, density, view, resolve })
  })
</script>

<canvas bind:this={canvas} bind:contentRect={box} aria-hidden="true"></canvas>

<style>
  canvas {
    position: absolute;
    width: 100%;
    height: 100%;
  }
</style>
