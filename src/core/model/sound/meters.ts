import { INSTRUMENTS } from './instruments'

/** The order of `Synth.meters`: linear peaks, and for `limiting` the share of the level that the limiter took away. */
export const METERS = ['left', 'right', ...INSTRUMENTS, 'limiting'] as const
export type MeterName = (typeof METERS)[number]
