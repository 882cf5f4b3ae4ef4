/**
 * The order of `Synth.meters`: linear peaks, and for `limiting` the share of the level that the limiter took away.
 * Whoever feeds the `input` fills in its level, as it arrives.
 */
export const METERS = ['left', 'right', 'limiting', 'input', 'delay', 'reverb'] as const
export type MeterName = (typeof METERS)[number]
