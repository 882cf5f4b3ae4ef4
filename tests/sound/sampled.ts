import type { EngineEvent } from '../../src/core/model/events/events'
import { DEFAULT_MODULATORS } from '../../src/core/model/sound/modulators'
import { zonesOfRecording, type SampleRecording, type SampleZone } from '../../src/core/model/sound/sampled'
import { midi, RATE, render, sine } from './render'

export const FONT = { id: 'it', type: 'soundFont', bank: 0, program: 0 } as const
export const SAMPLER = { id: 'it', type: 'sampler', zones: [] } as const

/** A looped sine that key 69 plays at 480 Hz. */
export function zone(
  generators: Record<number, number> = {},
  fields: Partial<SampleZone> = {},
  recording: Partial<SampleRecording> = {},
) {
  const [plain] = zonesOfRecording({
    channels: [sine(480, 0.1, RATE, 0.5).slice(0, 4800)],
    sampleRate: RATE,
    root: 69,
    loop: { start: 100, end: 300 },
    ...recording,
  })
  for (const [type, value] of Object.entries(generators)) plain.generators[Number(type)] = value
  return { ...plain, ...fields, modulators: [...DEFAULT_MODULATORS, ...(fields.modulators ?? [])] }
}

export const timecents = (seconds: number) => 1200 * Math.log2(seconds)
export const hertzInCents = (hertz: number) => 1200 * Math.log2(hertz / 8.1758)

export const send = (time: number, ...bytes: number[]) => midi(time, 'it', ...bytes)
export const on = (time = 0, key = 69, velocity = 127) => send(time, 0x90, key, velocity)
export const off = (time: number, key = 69) => send(time, 0x80, key, 0)

export function play(
  zones: SampleZone[],
  events: EngineEvent[],
  seconds: number,
  options: Parameters<typeof render>[2] = {},
) {
  const sound = { zones }
  return render(events, seconds, {
    instruments: [FONT],
    sounds: { find: () => sound },
    ...options,
    values: { 'it.reverb': 0, 'master.level': 0, ...options.values },
  })
}
