<script module lang="ts">
  const FILLED = {
    play: 'M4 2.5v11l9.5-5.5z',
    stop: 'M3.5 3.5h9v9h-9z',
    record: 'M8 3a5 5 0 1 0 0 10A5 5 0 0 0 8 3z',
    down: 'M4 6h8l-4 5z',
    more: 'M1.5 6.7h2.6v2.6H1.5zM6.7 6.7h2.6v2.6H6.7zM11.9 6.7h2.6v2.6h-2.6z',
  }
  const STROKED = {
    close: 'M4 4l8 8M12 4l-8 8',
    plus: 'M8 3v10M3 8h10',
    minus: 'M3 8h10',
    check: 'M3 8.5l3.5 3.5L13 4.5',
    capture: 'M2.5 2.5v4h4M3 6.2A5.4 5.4 0 1 1 2.8 9.5',
    loop: 'M2.5 8V7a3 3 0 0 1 3-3h8M11.5 2l2 2-2 2M13.5 8v1a3 3 0 0 1-3 3h-8M4.5 10l-2 2 2 2',
    undo: 'M5.5 3L2.5 6l3 3M3 6h7a3.5 3.5 0 0 1 0 7H7',
    redo: 'M10.5 3l3 3-3 3M13 6H6a3.5 3.5 0 0 0 0 7h3',
    pointer: 'M4 2.5v10l3-2.6 2 4 1.6-.8-2-4 3.9-.4z',
    pencil: 'M2.5 13.5l.8-3.3L11 2.5 13.5 5l-7.7 7.7zM9.5 4L12 6.5',
    eraser: 'M6 13.5L2 9.5l7-7 5 5-6 6zM5.5 6l5 5M8 13.5h6',
    expand: 'M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10',
    settings: 'M2 4.5h12M2 11.5h12M10.5 2.5v4M5.5 9.5v4',
    warning: 'M8 2l6.5 11.5h-13zM8 6.5v3M8 11.5v.1',
    info: 'M8 1.5a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13zM8 7.5V11M8 5v.1',
  }
  const PATHS = { ...FILLED, ...STROKED }
  export type IconName = keyof typeof PATHS
</script>

<script lang="ts">
  const { name }: { name: IconName } = $props()
</script>

<svg viewBox="0 0 16 16" class:filled={name in FILLED} aria-hidden="true"><path d={PATHS[name]} /></svg>

<style>
  svg {
    flex: none;
    width: 1.08em;
    height: 1.08em;
    fill: none;
    stroke: currentColor;
    stroke-width: 1.6;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  .filled {
    fill: currentColor;
    stroke: none;
  }
</style>
