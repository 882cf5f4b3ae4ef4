/** A script's screen, as on norns. */
export const SCREEN = {
  width: 128,
  height: 64,
  brightest: 15,
  /** At this size the font's pixels are the screen's. */
  fontSize: 8,
  /** How far each character of ASCII, from the space on, moves the pen at that size. */
  advances: '22464552334434234444444444234444555555555245465555554546444333443444443442242644443434464444243',
}

/** A method of a canvas's path, and its arguments. */
export type PathStep = [
  method: 'moveTo' | 'lineTo' | 'bezierCurveTo' | 'arc' | 'rect' | 'closePath',
  ...number[],
]

/** One thing that is painted. It has all its own settings, so the marks before it can be left out. */
export type Mark = { readonly level: number; readonly smooth: boolean } & (
  | { readonly fill: PathStep[] }
  | { readonly stroke: PathStep[]; readonly width: number; readonly cap: string; readonly join: string }
  | {
      readonly text: string
      readonly size: number
      readonly x: number
      readonly y: number
      /** Along the text, from `x` and `y` to its start. */
      readonly shift: number
      readonly degrees: number
    }
)

/** What has been drawn since the screen was last cleared: for each `screen.update()`, a list of marks as JSON. */
export type ScreenPicture = readonly string[]
