import { METERS, type MeterName } from '../../core/model/sound/meters'
import { clamp, decibels } from '../../core/util/numbers'
import type { WorkletReport } from '../worklet/protocol'

/** Linear peaks, which fall back slowly enough to be seen. */
type MeterLevels = Readonly<Record<MeterName, number>>

export interface AudioFigures {
  readonly sampleRate: number
  readonly bufferFrames: number
  /** From a key being played to its sound, as the system reports it. */
  readonly latencyMs: number
  /** The same for loops and scripts, which wait so as to land on their sample, and for slow hardware. */
  readonly loopLatencyMs: number
  /** The share of real time that making the sound takes. */
  readonly load: number
  readonly dropouts: number
}

export const METER_FLOOR_DB = -60
const METER_FLOOR = 10 ** (METER_FLOOR_DB / 20)
/** The factor by which a meter falls with each report: about 30 dB a second. */
const FALL = 0.89

export const NO_LEVELS = Object.fromEntries(METERS.map((name) => [name, 0])) as MeterLevels

/** Gives `before` itself when nothing moves, so that silence redraws nothing. */
export function nextLevels(before: MeterLevels, peaks: Float32Array): MeterLevels {
  const entries = METERS.map((name, index) => [name, nextLevel(before[name], peaks[index]!)] as const)
  return entries.every(([name, level]) => level === before[name])
    ? before
    : (Object.fromEntries(entries) as MeterLevels)
}

/** By id. Only those that can be seen are listed. */
export type InstrumentLevels = ReadonlyMap<string, number>

export function nextInstrumentLevels(before: InstrumentLevels, peaks: InstrumentLevels): InstrumentLevels {
  const ids = [...before.keys(), ...peaks.keys()]
  const levels = ids.map((id) => [id, nextLevel(before.get(id) ?? 0, peaks.get(id) ?? 0)] as const)
  const seen = new Map(levels.filter(([, level]) => level > 0))
  return seen.size + before.size === 0 ? before : seen
}

function nextLevel(before: number, peak: number): number {
  const level = Math.max(peak, before * FALL)
  return level > METER_FLOOR ? level : 0
}

export function meterDecibels(level: number): number {
  return clamp(decibels(level), METER_FLOOR_DB, 0)
}

export function figuresOf(
  context: AudioContext,
  report: WorkletReport,
  loopDelay: number,
  earlier?: WorkletReport,
): AudioFigures {
  const { sampleRate, baseLatency, outputLatency } = context
  const latency = baseLatency + outputLatency + report.lookAheadSeconds
  const load =
    earlier && (report.busySeconds - earlier.busySeconds) / (report.renderedSeconds - earlier.renderedSeconds)
  return {
    sampleRate,
    bufferFrames: Math.round(baseLatency * sampleRate),
    latencyMs: Math.round(1000 * latency),
    loopLatencyMs: Math.round(1000 * (latency + loopDelay)),
    load: clamp(load ?? 0, 0, 1),
    dropouts: report.dropouts,
  }
}

/** Chromium lists "default" and "communications" beside the real devices that they stand for. */
export function isRealDevice({ deviceId }: MediaDeviceInfo): boolean {
  return !['', 'default', 'communications'].includes(deviceId)
}

export function kilohertz(sampleRate: number): string {
  return `${sampleRate / 1000} kHz`
}
