import { instrumentAt } from '../../core/model/destination'
import { clipNumbers } from '../../core/model/set/clips'
import { isSharedPart } from '../../core/model/sound/parameter-table'
import { selection } from './selection.svelte'
import { session } from './session.svelte'

export type TabName = 'Knobs' | 'Sound' | 'Mixer' | 'Script' | 'MIDI' | 'Library' | 'Performances'
/** In the Sound tab: a group's id, or the index of a page of settings. */
type SoundPage = string | number
type MainViewName = 'grid' | 'slot' | 'all' | 'script'

/** Owns which tab, view and dialog the window shows. None of it is saved in the set. */
class Workspace {
  tab = $state<TabName>('Knobs')
  scriptExpanded = $state(false)
  dialog = $state<'export' | 'exportSlot' | 'keys' | 'settings' | 'sounds' | null>(null)
  view = $state<MainViewName>('slot')
  renamingSlot = $state(false)
  stage = $state(false)
  screenOnStage = $state(false)

  private readonly selectedInstrument = $derived(instrumentAt(selection.slot.destination))
  /** An instrument's page gives way to that of the next slot that is selected. Any other page stays. */
  private instrumentPage = $derived(this.selectedInstrument ?? 'input')
  private otherPage = $state<SoundPage | null>(null)

  readonly soundPage = $derived(this.otherPage ?? this.instrumentPage)
  readonly panelFillsWindow = $derived(this.scriptExpanded && this.tab === 'Script')

  private wasFullScreen = false

  /** A set with several clips in a slot opens on the grid. Any other has nothing to show there. */
  chooseViewForSet(): void {
    if (session.set.slots.some((slot) => clipNumbers(slot).length > 1)) this.view = 'grid'
    else if (this.view === 'grid') this.view = 'slot'
  }

  showStage(on: boolean): void {
    if (on === this.stage) return
    if (on) this.wasFullScreen = session.app.fullScreen
    this.stage = on
    void session.request({ type: 'fullScreen', on: on || this.wasFullScreen })
  }

  showTab(tab: TabName): void {
    this.showStage(false)
    this.tab = tab
  }

  showSound(page: SoundPage): void {
    const isInstrument = typeof page === 'string' && !isSharedPart(page)
    if (isInstrument) this.instrumentPage = page
    this.otherPage = isInstrument ? null : page
    this.showTab('Sound')
  }
}

export const workspace = new Workspace()
