export const INSTRUMENTS = ['keys', 'bass', 'pad', 'drums'] as const
export type InstrumentName = (typeof INSTRUMENTS)[number]

/** What has a strip of the mixer, and can be a stem. */
export const STRIPS = [...INSTRUMENTS, 'input'] as const
export type StripName = (typeof STRIPS)[number]

/**
 * The order of `Synth.meters`: linear peaks, and for `limiting` the share of the level that the limiter took away.
 * Whoever feeds the `input` fills in its level, as it arrives.
 */
export const METERS = ['left', 'right', ...INSTRUMENTS, 'limiting', 'input'] as const
export type MeterName = (typeof METERS)[number]
