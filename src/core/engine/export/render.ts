import { mostWavFrames } from '../../formats/wav-header'
import { LONGEST_TAIL_SECONDS } from '../../model/contract/export'
import { Synth } from '../../sound/synth'
import { clamp } from '../../util/numbers'
import type { ExportJob, Recording } from './plan'
import { ExportEvents } from './export-events'
import { Simulation } from './simulate'
import type { Survey } from './survey'

interface Chunk {
  /** Where it begins in the export. A chunk lies wholly before the export's end, or wholly in its tail. */
  readonly frame: number
  /** Left and right of each file in turn. The memory is used again for the next chunk. */
  readonly channels: readonly Float32Array[]
  /** Undefined if the tempo has changed so far. */
  readonly steadyBpm: number | undefined
}

const CHUNK_FRAMES = 16384
/** Shorter, because the tail ends on a whole chunk. */
const TAIL_CHUNK_FRAMES = 2048

/** The sound from frame 0 to the export's end and, unless the tail is cut, on until it has died away. */
export async function* renderChunks(
  { set, options, input, recording, sounds }: ExportJob,
  survey: Survey,
): AsyncGenerator<Chunk> {
  const { sampleRate, tail } = options
  const simulation = await Simulation.create(set, options.source, input)
  try {
    const exportEvents = new ExportEvents(simulation, survey.seconds, tail)
    const state = simulation.soundState
    const synths = (survey.stems?.map(({ strip }) => strip) ?? [undefined]).map((stem) => {
      const synth = new Synth(sampleRate, state, { stem, sounds })
      synth.input.open = recording !== undefined && (stem ?? 'input') === 'input'
      return synth
    })
    const render = renderer(synths, exportEvents, sampleRate, recording)
    // What comes out while the limiter looks ahead is dropped, which puts each onset on its own sample.
    render(synths[0]!.latencyFrames)

    let frame = 0
    const chunk = (channels: Float32Array[]): Chunk => ({
      frame,
      channels,
      steadyBpm: exportEvents.steadyBpm,
    })
    for (; frame < survey.frames; frame += CHUNK_FRAMES)
      yield chunk(render(Math.min(CHUNK_FRAMES, survey.frames - frame)))
    if (tail === 'cut') return

    const longest = survey.frames + LONGEST_TAIL_SECONDS * sampleRate
    const end = tail === 'ring' ? Math.min(longest, mostWavFrames(options)) : longest
    for (frame = survey.frames; frame < end; frame += TAIL_CHUNK_FRAMES) {
      const isOver = exportEvents.ended && frame >= (recording?.frames ?? 0)
      if (isOver && synths.every((synth) => synth.isSilent)) return
      const channels = render(Math.min(TAIL_CHUNK_FRAMES, end - frame))
      const fadeFrames = Math.min(sampleRate, end - survey.frames)
      if (end - frame < fadeFrames + TAIL_CHUNK_FRAMES) fadeOut(channels, end - frame, fadeFrames)
      yield chunk(channels)
    }
  } finally {
    simulation.dispose()
  }
}

/** Gives a function that renders the next so many frames, with each event on the frame nearest to its time. */
function renderer(
  synths: readonly Synth[],
  exportEvents: ExportEvents,
  sampleRate: number,
  recording: Recording | undefined,
): (frames: number) => Float32Array[] {
  const buffers = Array.from({ length: 2 * synths.length }, () => new Float32Array(CHUNK_FRAMES))
  const recorded = { left: new Float32Array(CHUNK_FRAMES), right: new Float32Array(CHUNK_FRAMES) }
  for (const { input } of synths) Object.assign(input, recorded)
  let position = 0
  return (frames) => {
    recording?.fill(position, recorded.left.subarray(0, frames), recorded.right.subarray(0, frames))
    const events = exportEvents.until((position + frames - 0.5) / sampleRate)
    synths.forEach((synth, index) => {
      const left = buffers[2 * index]!
      const right = buffers[2 * index + 1]!
      let done = 0
      for (const event of events) {
        const due = clamp(Math.round(event.time * sampleRate) - position, done, frames)
        if (due > done) synth.render(left, right, done, due)
        done = due
        synth.handle(event)
      }
      if (frames > done) synth.render(left, right, done, frames)
    })
    position += frames
    return buffers.map((buffer) => buffer.subarray(0, frames))
  }
}

function fadeOut(channels: readonly Float32Array[], framesLeft: number, fadeFrames: number): void {
  for (const samples of channels)
    for (let index = 0; index < samples.length; index++)
      samples[index]! *= Math.min(1, (framesLeft - index - 1) / fadeFrames)
}
