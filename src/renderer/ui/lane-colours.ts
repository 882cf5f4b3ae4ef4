import type { Destination } from '../../core/model/destination'
import type { Lane } from '../../core/model/pattern/pattern'
import type { ControlTarget } from '../../core/model/pattern/target'
import { controlKey } from '../hardware/control-view'

const COLOUR_COUNT = 8
const NOTE_COLOUR = 'var(--lane-notes)'

export function numberedColour(index: number): string {
  return `var(--lane-${index % COLOUR_COUNT})`
}

export function slotColour(number: number | undefined): string | undefined {
  return number === undefined ? undefined : numberedColour(number - 1)
}

/** A lane has the colour of the knob that turns its target; the others share out the colours left over. `to` is where their slot plays. */
export function laneColours(
  lanes: readonly Lane[],
  knobs: readonly ControlTarget[],
  to: Destination,
): string[] {
  const knobKeys = knobs.map((knob) => controlKey(knob, to))
  const ofKnobs = lanes.map((lane) =>
    lane.kind === 'control' ? knobKeys.indexOf(controlKey(lane.target, to)) : -1,
  )
  const spare = [...Array(COLOUR_COUNT).keys()].filter((index) => !ofKnobs.includes(index))
  let taken = 0
  return lanes.map((lane, index) => {
    if (lane.kind === 'notes') return NOTE_COLOUR
    return numberedColour(ofKnobs[index]! >= 0 ? ofKnobs[index]! : (spare[taken++] ?? taken))
  })
}
