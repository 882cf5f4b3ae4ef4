import type { AudioFile } from '../formats/audio/audio-file'
import type { SampleSummary } from '../model/contract/sounds'
import { isKit, type SamplerSettings } from '../model/sound/instruments'
import { zonesOfRecording, type SampledSound, type SampleZone } from '../model/sound/sampled'

const OUTLINE_STRETCHES = 600

/** `rest` plays the keys that have no file. */
export function samplerSound(
  settings: SamplerSettings,
  files: ReadonlyMap<string, AudioFile>,
  rest: SampledSound | undefined,
): SampledSound {
  const oneShot = isKit(settings)
  const own = settings.zones.flatMap(({ file, root, low, high, choke }) => {
    const audio = files.get(file)!
    const played = { low, high, oneShot, exclusiveClass: choke }
    return zonesOfRecording({ ...audio, ...played, root: root ?? (oneShot ? low : audio.root) })
  })
  const isFree = (key: number): boolean => !settings.zones.some(({ low, high }) => key >= low && key <= high)
  return { zones: [...own, ...(rest?.zones ?? []).flatMap((zone) => onKeys(zone, isFree))] }
}

/** One zone for each run of its keys that it may keep. */
function onKeys(zone: SampleZone, mayKeep: (key: number) => boolean): SampleZone[] {
  const runs: SampleZone[] = []
  for (let key = zone.lowKey; key <= zone.highKey; key++) {
    if (!mayKeep(key)) continue
    const lowKey = runs.at(-1)?.highKey === key - 1 ? runs.pop()!.lowKey : key
    runs.push({ ...zone, lowKey, highKey: key })
  }
  return runs
}

export function summarise(file: string, { channels, sampleRate, root, loop }: AudioFile): SampleSummary {
  const frames = channels[0]!.length
  const stretches = Math.min(OUTLINE_STRETCHES, frames)
  const outline = new Float32Array(2 * stretches)
  for (let stretch = 0; stretch < stretches; stretch++) {
    const [start, end] = [stretch, stretch + 1].map((edge) => Math.floor((edge * frames) / stretches))
    let [lowest, highest] = [0, 0]
    for (const samples of channels)
      for (let frame = start!; frame < end!; frame++) {
        lowest = Math.min(lowest, samples[frame]!)
        highest = Math.max(highest, samples[frame]!)
      }
    outline.set([lowest, highest], 2 * stretch)
  }
  const shares = loop ? { start: loop.start / frames, end: loop.end / frames } : undefined
  return { file, seconds: frames / sampleRate, root, loop: shares, outline }
}
