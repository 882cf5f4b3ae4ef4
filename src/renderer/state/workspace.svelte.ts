import { instrumentAt } from '../../core/model/destination'
import { selection } from './selection.svelte'
import { session } from './session.svelte'

export type TabName = 'Knobs' | 'Sound' | 'Mixer' | 'Script' | 'MIDI' | 'Library' | 'Performances'
type TimelineView = 'slot' | 'all' | 'script'

/** Owns which tab, view and dialog the window shows. None of it is saved in the set. */
class Workspace {
  tab = $state<TabName>('Knobs')
  scriptExpanded = $state(false)
  dialog = $state<'export' | 'exportSlot' | 'keys' | 'settings' | 'sounds' | null>(null)
  view = $state<TimelineView>('slot')
  renamingSlot = $state(false)
  stage = $state(false)

  private readonly selectedInstrument = $derived(instrumentAt(selection.slot.destination))
  /** In the Sound tab: a group's id, or the index of a page of settings. It follows the selected slot. */
  soundPage = $derived<string | number>(this.selectedInstrument ?? 'input')

  readonly panelFillsWindow = $derived(this.scriptExpanded && this.tab === 'Script')

  private wasFullScreen = false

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

  showSound(group: string): void {
    this.soundPage = group
    this.showTab('Sound')
  }
}

export const workspace = new Workspace()
