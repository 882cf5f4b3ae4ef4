import type { ExportOptions, ExportSource } from '../../core/model/contract/export'
import { hardwareParts, type HardwarePart } from '../../core/engine/export/hardware-parts'
import { planExport } from '../../core/engine/export/plan'
import type { KnobSet } from '../../core/model/set/set'
import { messageOf } from '../../core/util/user-error'
import { input } from '../audio/input.svelte'
import { durationText } from '../ui/time-text'

/** The export dialog's choices. They last until the window closes. */
class ExportForm {
  file = $state<'wav' | 'midi'>('wav')
  source = $state.raw<ExportSource>({ kind: 'set' })
  unit = $state<'natural' | 'bars' | 'seconds'>('natural')
  /** Null while the field is empty. */
  counts = $state<Record<'bars' | 'seconds', number | null>>({ bars: 8, seconds: 30 })
  format = $state<Omit<ExportOptions, 'source' | 'length'>>({
    sampleRate: 48000,
    bitDepth: 24,
    tail: 'ring',
    stems: false,
    normalise: false,
  })

  /** Null until the user chooses. While it is null, whatever plays to a MIDI port is bounced. */
  bounceChoice = $state<boolean | null>(null)

  /** The source has an end of its own. */
  get isWhole(): boolean {
    return this.source.kind === 'song' || this.source.kind === 'performance'
  }

  get options(): ExportOptions {
    const { source, unit } = this
    const length = unit === 'natural' ? null : { unit, count: this.counts[unit] ?? 0 }
    return { ...this.format, source, length }
  }

  hardwareParts(set: KnobSet): HardwarePart[] {
    try {
      return hardwareParts(set, this.source)
    } catch {
      // `describe` says what is wrong with the source.
      return []
    }
  }

  offersBounce(set: KnobSet): boolean {
    return this.file === 'wav' && (input.chosen !== null || this.hardwareParts(set).length > 0)
  }

  bounces(set: KnobSet): boolean {
    return (
      this.offersBounce(set) && (this.bounceChoice ?? this.hardwareParts(set).some((part) => part.certain))
    )
  }

  /** What the export will be, or why it cannot be made. */
  describe(set: KnobSet): { readonly possible: boolean; readonly text: string } {
    const options = this.file === 'wav' ? this.options : { ...this.options, length: null }
    if (options.length && options.length.count <= 0)
      return { possible: false, text: 'Give a length above 0.' }
    try {
      const { seconds, bytes } = planExport(set, options)
      const length = durationText(seconds)
      const markers = this.source.kind === 'song' ? ' and a marker for each scene' : ''
      if (this.file === 'midi')
        return { possible: true, text: `${length}, with the gestures as controller lanes${markers}.` }
      const tail = options.tail === 'ring' ? ' and the tail' : ''
      const size = `${Number((bytes / 1e6).toPrecision(2))} MB${options.stems ? ' for each stem' : ''}`
      const text = `${length}${tail}, about ${size}.`
      if (!this.bounces(set)) return { possible: true, text }
      if (this.hardwareParts(set).some((part) => part.certain && part.port === null))
        return { possible: false, text: 'The set has no main output. Choose one in the MIDI tab.' }
      if (!input.stream)
        return {
          possible: false,
          text: input.problem ?? 'Choose the audio input that the hardware is cabled to.',
        }
      return { possible: true, text: `${text} The loops stop while it plays.` }
    } catch (error) {
      return { possible: false, text: messageOf(error) }
    }
  }
}

export const exportForm = new ExportForm()
