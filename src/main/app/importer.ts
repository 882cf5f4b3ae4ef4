import type { LonePattern, PatternDocument, SongOptions } from '../../core/formats/document'
import { programName } from '../../core/formats/general-midi/programs'
import { countEvents } from '../../core/model/pattern/pattern'
import { scalePattern } from '../../core/model/pattern/resize'
import { targetKey, type ControlTarget } from '../../core/model/pattern/target'
import { clipMeant, type KnobSet } from '../../core/model/set/set'
import { excerpt } from '../../core/util/text'
import { Signal } from '../../core/util/signal'
import { UserError } from '../../core/util/user-error'
import type { SongChoice, SongOffer } from '../../preload/api'
import type { FileThread } from '../store/threads'
import type { EngineSession } from './engine-session'
import type { Page } from './page'
import {
  placeOnKnob,
  placeParts,
  placesFrom,
  placeWhole,
  songFields,
  usualSlot,
  withEnsemble,
} from './placement'

/** How the window reads a file. */
export const AS_A_SONG: SongOptions = { split: true, generalMidi: 'ifChosen' }

/** A file, and the set as it was when the file was first read. */
interface OpenedFile {
  readonly path: string
  readonly set: KnobSet
  readonly places: readonly number[]
  /** If so, the tempo is in use, and a song does not change it. */
  readonly wasRunning: boolean
}

/** Brings patterns, songs and gestures into the open set. It keeps the last song, so that it can be opened another way. */
export class Importer {
  readonly changed = new Signal()
  private song: { readonly file: OpenedFile; readonly offer: SongOffer; hasArrived: boolean } | null = null
  private offers = 0

  constructor(private readonly services: { engine: EngineSession; files: FileThread; page: Page }) {
    const { engine } = services
    // Opening a song another way undoes it first, so the offer ends when anything else has been done.
    engine.replaced.listen(() => this.closeOffer())
    engine.updated.listen(({ live }) => {
      const { song } = this
      if (!song?.offer.opened || !live?.history) return
      if (live.history.undo === labelOf(song.offer.name)) song.hasArrived = true
      else if (song.hasArrived) this.closeOffer()
    })
  }

  get offer(): SongOffer | null {
    return this.song?.offer ?? null
  }

  /** `document` was read `AS_A_SONG`. With more parts than room, nothing is loaded until the user has chosen. */
  async place(document: PatternDocument, path: string, slot?: number): Promise<void> {
    const { set, free } = await this.room()
    const wasRunning = this.services.engine.snapshot?.live.transport.running ?? false
    const file = { path, set, places: placesFrom(slot ?? usualSlot(set, free), free), wasRunning }
    const { parts = [], tempoChanges = 0 } = document.song ?? {}
    if (parts.length < 2 && tempoChanges === 0) return this.load(document, file, null, 'Load pattern')
    const fits = parts.length <= file.places.length
    const choice = { parts: parts.length < 2 ? null : [...parts.keys()], timing: document.pattern.unit }
    if (fits) await this.load(document, file, choice.parts, labelOf(document.name))
    this.makeOffer(document, file, fits ? choice : null)
  }

  async reopen(choice: SongChoice): Promise<void> {
    const { song } = this
    if (!song) throw new UserError('The set has changed since. Open the file again.')
    const { opened, name, parts } = song.offer
    const document = await this.services.files.call('read', song.file.path, {
      ...AS_A_SONG,
      timing: choice.timing,
    })
    if (document.kind !== 'pattern' || document.song?.parts.length !== parts.length)
      throw new UserError(`${song.file.path}: It has changed since it was read. Open it again.`)
    const { set, free } = await this.room()
    // Slots may have been taken while the user was choosing.
    const [first, ...others] = song.file.places
    const file = opened
      ? song.file
      : { ...song.file, set, places: [first!, ...others.filter((slot) => free.includes(slot))] }
    this.song = null
    try {
      await this.load(document, file, choice.parts, labelOf(name), opened !== null)
      this.makeOffer(document, file, choice)
    } finally {
      this.changed.emit()
    }
  }

  closeOffer(): void {
    if (!this.song) return
    this.song = null
    this.changed.emit()
  }

  /** On that slot's lane; without a slot, as a loop of its own. */
  async putGesture(gesture: LonePattern, target: ControlTarget, slot?: number): Promise<void> {
    if (slot !== undefined) {
      const pattern = scalePattern(gesture.pattern, gesture.pattern.unit, 1 / gesture.speed)
      return this.services.engine.bringIn({ kind: 'curve', slot, target, pattern })
    }
    const { engine, page } = this.services
    const { set, free } = await this.room()
    const placed = placeOnKnob(set, gesture, target, free, engine.snapshot?.values[targetKey(target)])
    await this.services.engine.bringIn({ kind: 'patterns', label: 'Gesture', patterns: [placed] })
    const when = engine.snapshot?.live.transport.running ? 'on the next bar' : 'with Play'
    page.notify({ level: 'info', text: `“${placed.name}” is in slot ${placed.slot}, and begins ${when}.` })
  }

  private async room(): Promise<{ set: KnobSet; free: number[] }> {
    const { engine } = this.services
    await engine.flush()
    return { set: engine.set, free: engine.freeSlots }
  }

  private async load(
    document: PatternDocument,
    { set, places, wasRunning }: OpenedFile,
    parts: SongChoice['parts'],
    label: string,
    isRetry = false,
  ): Promise<void> {
    const { services } = this
    const chosen = document.song?.parts.filter((_, index) => parts?.includes(index)) ?? []
    const placed = chosen.length > 0 ? placeParts(set, chosen, places) : placeWhole(set, document, places)
    const patterns = placed.map((part) => ({ ...part, clip: clipMeant(set, part.slot) }))
    services.engine.command({ type: 'clip.select', slot: places[0], clip: patterns[0]?.clip })
    await this.services.engine.bringIn({
      kind: 'patterns',
      label,
      ...(document.song?.isGeneralMidi ? withEnsemble(set, patterns) : { patterns }),
      fields: wasRunning ? undefined : songFields(set, document),
      isRetry,
    })
    if (isRetry) return
    // The offer says what became of the tempo.
    for (const text of document.notes)
      if (text !== document.song?.timingNote) services.page.notify({ level: 'warning', text })
  }

  private makeOffer(
    { name, song, pattern: { unit } }: PatternDocument,
    file: OpenedFile,
    opened: SongChoice | null,
  ): void {
    const parts = song!.parts.map(({ name, instrument, pattern, generalMidi }) => {
      const notes = countEvents({ ...pattern, lanes: pattern.lanes.filter(({ kind }) => kind === 'notes') })
      return {
        name,
        instrument,
        notes,
        ...(generalMidi && { program: programName(generalMidi.bank, generalMidi.program) }),
      }
    })
    const offer = {
      id: ++this.offers,
      name,
      parts,
      tempoChanges: song!.tempoChanges,
      timing: unit,
      slots: file.places,
      opened,
    }
    const hasArrived = this.services.engine.snapshot?.live.history.undo === labelOf(name)
    this.song = { file, offer, hasArrived }
    this.changed.emit()
  }
}

function labelOf(song: string): string {
  return `Open ${excerpt(song)}`
}
