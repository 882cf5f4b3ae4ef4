import type { EngineContext } from '../model/contract/context'
import type { EventBody } from '../model/events/events'
import { AUDITION_ID, isKit, type InstrumentSettings } from '../model/sound/instruments'
import { channelsOf, settingsOf, type Sound } from '../model/sound/sound'
import { frequencyOfPitch, MIDDLE_C } from '../model/sound/tuning'
import type { Timer } from '../time/timer-queue'
import { clamp } from '../util/numbers'

const STEP_SECONDS = 0.18
/** Long enough for a slow pad to swell. */
const HOLD_SECONDS = 1.2
const AMPLITUDE = 0.6
/** Kick, hat, snare, hat. */
const DRUMS = [36, 42, 38, 42]
const CHORD = [0, 4, 7]

/** Plays a few notes of a sound on an instrument that is no part of the set. */
export class Audition {
  instrument: InstrumentSettings | null = null
  private timers: Timer[] = []

  constructor(private readonly context: EngineContext) {
    context.panicked.listen(() => this.play(null))
    context.setOpened.listen(() => this.play(null))
  }

  play(sound: Sound | null): void {
    const channels = sound ? channelsOf(AUDITION_ID, sound.type, sound.values) : {}
    if (!sound && !this.instrument) return
    for (const timer of this.timers.splice(0)) timer.cancel()
    const instrument = (this.instrument = sound && settingsOf(AUDITION_ID, sound))
    this.emit({ type: 'release' })
    this.emit({ type: 'instruments', instruments: instrument ? [instrument] : [] })
    if (!instrument) return
    for (const [channel, value] of Object.entries(channels)) this.emit({ type: 'value', channel, value })
    const { clock } = this.context
    this.timers = phraseFor(instrument).map((pitch, step) => {
      const duration = instrument.type === 'bass' ? STEP_SECONDS * 0.8 : HOLD_SECONDS - step * STEP_SECONDS
      const note = {
        instrument: AUDITION_ID,
        frequency: frequencyOfPitch(pitch),
        amplitude: AMPLITUDE,
        duration,
      }
      return clock.at(clock.now + step * STEP_SECONDS, () => this.emit({ type: 'note', ...note }))
    })
  }

  private emit(body: EventBody): void {
    this.context.emit('audition', body)
  }
}

function phraseFor(instrument: InstrumentSettings): readonly number[] {
  if (instrument.type === 'bass') return [36, 48, 36]
  if (instrument.type !== 'sampler') return isKit(instrument) ? DRUMS : CHORD.map((step) => MIDDLE_C + step)
  return instrument.zones
    .slice(0, DRUMS.length)
    .map(({ low, high, root = MIDDLE_C }) => clamp(root, low, high))
}
