/** A hand that has not moved a control for this long has let go of it. */
export const REST_SECONDS = 0.5
/** How long the control then takes to return to the loop. */
export const GLIDE_SECONDS = 0.2
/** How long an overdubbed stroke takes to join the old curve. */
export const JOIN_SECONDS = 0.08
/** The time between the values of a glide or a slide. */
export const STEP_SECONDS = 0.01
/** A note this little ahead of a line was meant for the line. It is less than a thirty-second note. */
export const JUST_EARLY = { beats: 0.1, seconds: 0.05 } as const
