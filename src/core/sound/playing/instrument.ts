import { advanceParameters } from '../dsp/smoothed-parameter'
import { SlowWave } from '../dsp/waves'
import type { Buses } from '../dsp/buses'
import { BLOCK } from '../kernels/layout'
import type { InstrumentDesign } from '../voices/tone-generator'
import { Playable } from './playable'
import { Polyphony } from './polyphony'

/** A synthesiser. */
export class Instrument extends Playable<Polyphony> {
  private readonly tremolo: SlowWave

  constructor(
    private readonly design: InstrumentDesign,
    buses: Buses,
    sampleRate: number,
  ) {
    super(new Polyphony(design, sampleRate), design.parameters, buses, sampleRate)
    this.tremolo = new SlowWave(sampleRate)
  }

  protected tick(first: boolean): void {
    const { voices } = this.polyphony
    advanceParameters(this.parameters, first)
    this.noteInput.endDueNotes()
    this.polyphony.freeFinishedVoices()
    this.awake = voices.count > 0
    for (let index = 0; index < voices.count; index++) voices.at(index).update(BLOCK)
    this.aimMixer(first)
  }

  private aimMixer(first: boolean): void {
    const { tremolo } = this.design
    const frames = first ? 0 : BLOCK
    if (tremolo) {
      if (first) this.tremolo.phase = 0
      this.tremolo.hertz = tremolo.rate.value
      this.tremolo.advance(frames)
      this.strip.swing = tremolo.depth.value * this.tremolo.value
    }
    this.strip.aim(frames)
  }

  protected run(start: number, end: number): void {
    const { voices } = this.polyphony
    const { mid, side } = this.strip.buses
    const frames = end - start
    for (let index = 0; index < voices.count; index++) {
      const voice = voices.at(index)
      if (voice.fresh) voice.update(this.untilTick)
      voice.generator.render(frames, this.untilTick, voice.tone)
    }
    this.design.finish?.(frames, this.untilTick)
    if (this.design.takeMix) this.design.takeMix(mid, side, frames, this.untilTick)
    else this.mixVoices(mid, side, frames)
    this.strip.mix(start, frames, this.untilTick)
    this.noteInput.frame += frames
  }

  private mixVoices(mid: Float64Array, side: Float64Array, frames: number): void {
    const { voices } = this.polyphony
    for (let i = 0; i < frames; i++) mid[i] = side[i] = 0
    for (let index = 0; index < voices.count; index++) {
      const voice = voices.at(index)
      voice.generator.afterKernels?.(frames)
      voice.mixInto(mid, side, frames)
    }
  }
}
