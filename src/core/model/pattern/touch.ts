/** A hand that has not moved a control for this long has let go of it. */
export const REST_SECONDS = 0.5
/** How long the control then takes to return to the loop. */
export const GLIDE_SECONDS = 0.2
/** How long an overdubbed stroke takes to join the old curve. */
export const JOIN_SECONDS = 0.08
/** The time between the values of a glide or a slide. */
export const STEP_SECONDS = 0.01
