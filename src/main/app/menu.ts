import { app, Menu, type MenuItemConstructorOptions as Item } from 'electron'
import { basename, dirname } from 'node:path'
import type { Command } from '../../core/model/contract/commands'
import type { AppRequest, MenuAction, Preferences } from '../../preload/api'
import type { AppServices } from './services'
import { listExamples, type Example } from './examples'
import { openExample, openFile } from './opening'
import type { RequestHandler } from './requests'

const IS_MAC = process.platform === 'darwin'
const SEPARATOR: Item = { type: 'separator' }
const THEMES: Readonly<Record<Preferences['theme'], string>> = {
  dark: 'Dark Theme',
  light: 'Light Theme',
  system: 'System Theme',
}

/** Ids are stable, for tests and other tools. Keys reach the page first, so a text field keeps its own. */
function item(id: string, label: string, click: () => unknown, keys?: string): Item {
  return { id, label, click: () => void click(), accelerator: keys?.replace('Mod', 'CmdOrCtrl') }
}

export class AppMenu {
  private examples: readonly Example[] = []

  constructor(
    private readonly services: AppServices,
    private readonly request: RequestHandler,
  ) {}

  async install(): Promise<void> {
    this.examples = await listExamples()
    app.setAboutPanelOptions({
      applicationName: 'Knobloop',
      applicationVersion: app.getVersion(),
      copyright: 'A gesture looper. MIT licence.',
    })
    this.rebuild()
    this.services.settings.changed.listen(
      (change) => (change.recentFiles || change.preferences) && this.rebuild(),
    )
  }

  private rebuild(): void {
    const menus: Item[] = [
      ...(IS_MAC ? [{ role: 'appMenu' } as const] : []),
      { label: '&File', submenu: this.file() },
      { label: '&Edit', submenu: this.edit() },
      { label: '&Transport', submenu: this.transport() },
      { label: 'E&xamples', submenu: this.exampleItems() },
      { label: '&View', submenu: this.view() },
      ...(IS_MAC ? [{ role: 'windowMenu' } as const] : []),
      { role: 'help', label: '&Help', submenu: this.help() },
    ]
    Menu.setApplicationMenu(Menu.buildFromTemplate(menus))
  }

  private file(): Item[] {
    const forSlot = (type: 'openPattern' | 'savePattern' | 'saveToLibrary' | 'exportNorns') => () =>
      this.request({ type, slot: this.selectedSlot })
    const exportSlot = (): unknown =>
      this.request({ type: 'exportMidi', source: { kind: 'slot', slot: this.selectedSlot } })
    return [
      item('new', 'New Set', this.ask({ type: 'newSet' }), 'Mod+N'),
      item('open', 'Open…', this.ask({ type: 'openSet' }), 'Mod+O'),
      { id: 'recent', label: 'Open Recent', submenu: this.recent() },
      SEPARATOR,
      item('save', 'Save Set', this.ask({ type: 'saveSet' }), 'Mod+S'),
      item('save-as', 'Save Set As…', this.ask({ type: 'saveSetAs' }), 'Mod+Shift+S'),
      SEPARATOR,
      item('open-pattern', 'Import Pattern, MIDI File or norns Pattern…', forSlot('openPattern'), 'Mod+I'),
      item('open-tuning', 'Import Tuning…', this.ask({ type: 'openTuning' })),
      item('save-pattern', 'Save Pattern…', forSlot('savePattern')),
      item('save-to-library', 'Save Pattern to Library', forSlot('saveToLibrary')),
      SEPARATOR,
      item('export', 'Export WAV…', this.tellPage('export'), 'Mod+E'),
      item(
        'export-midi',
        'Export Set as MIDI File…',
        this.ask({ type: 'exportMidi', source: { kind: 'set' } }),
      ),
      item('export-slot-midi', 'Export Slot as MIDI File…', exportSlot),
      item('export-norns', 'Export Slot as norns Pattern…', forSlot('exportNorns')),
      SEPARATOR,
      IS_MAC ? { role: 'close' } : item('quit', 'Quit', () => app.quit(), 'Mod+Q'),
    ]
  }

  private recent(): Item[] {
    const { services } = this
    const files = services.settings.current.recentFiles.map((path, index) => {
      // A lone ampersand would underline the next letter.
      const label = `${basename(path)} (${basename(dirname(path))})`.replaceAll('&', '&&')
      return item(`recent-${index + 1}`, label, () => services.inTurn(() => openFile(services, path)))
    })
    const clear = item('clear-recent', 'Clear the List', () => services.settings.update({ recentFiles: [] }))
    return [...files, SEPARATOR, { ...clear, enabled: files.length > 0 }]
  }

  private edit(): Item[] {
    return [
      item('undo', 'Undo', this.tellPage('undo'), 'Mod+Z'),
      item('redo', 'Redo', this.tellPage('redo'), 'Mod+Shift+Z'),
      SEPARATOR,
      ...(['cut', 'copy', 'paste', 'selectAll'] as const).map((role) => ({ role })),
      SEPARATOR,
      item('duplicate-slot', 'Duplicate Slot', this.send({ type: 'slot.duplicate' })),
      item('clear-slot', 'Clear Slot', this.send({ type: 'slot.clear' })),
    ]
  }

  private transport(): Item[] {
    return [
      item('play-stop', 'Play or Stop', this.send({ type: 'transport.toggle' }), 'Mod+P'),
      SEPARATOR,
      item('record', 'Record', this.send({ type: 'slot.record' })),
      item('overdub', 'Overdub', this.send({ type: 'slot.overdub' })),
      item('capture', 'Capture', this.send({ type: 'slot.capture' })),
      item('record-performance', 'Record Performance', this.send({ type: 'performance.record' })),
      SEPARATOR,
      item('panic', 'Panic', this.send({ type: 'panic' }), 'Mod+.'),
    ]
  }

  private exampleItems(): Item[] {
    const { services } = this
    const scripts = this.examples.map(({ id, name, path }) =>
      item(`example-${id}`, name, () => services.inTurn(() => openExample(services, path, name))),
    )
    return [item('demo', 'Demo Set', this.ask({ type: 'openDemo' })), SEPARATOR, ...scripts]
  }

  private view(): Item[] {
    const { window, settings } = this.services
    const themes = (Object.keys(THEMES) as Preferences['theme'][]).map((theme): Item => {
      const choose = this.ask({ type: 'preferences', preferences: { theme } })
      const checked = theme === settings.current.preferences.theme
      return { ...item(`theme-${theme}`, THEMES[theme], choose), type: 'radio', checked }
    })
    const toggleFullScreen = (): void => window.setFullScreen(!window.isFullScreen())
    return [
      item('script', 'Script', this.tellPage('script'), 'Mod+J'),
      item('library', 'Library', this.tellPage('library'), 'Mod+L'),
      item('stage', 'Stage View', this.tellPage('stage'), 'Mod+Shift+F'),
      item('full-screen', 'Full Screen', toggleFullScreen, IS_MAC ? 'Ctrl+Cmd+F' : 'F11'),
      SEPARATOR,
      ...themes,
    ]
  }

  private help(): Item[] {
    const showHints = this.ask({ type: 'preferences', preferences: { hintsDismissed: false } })
    return [
      item('keys', 'All Keys', this.tellPage('keys'), 'F1'),
      item('hints', 'Show Hints Again', showHints),
      ...(IS_MAC ? [] : [SEPARATOR, item('about', 'About Knobloop', () => app.showAboutPanel())]),
    ]
  }

  private get selectedSlot(): number {
    return this.services.engine.set.selectedSlot
  }

  private ask(request: AppRequest): () => unknown {
    return () => this.request(request)
  }

  private send(command: Command): () => void {
    return () => this.services.engine.command(command)
  }

  private tellPage(action: MenuAction): () => void {
    return () => this.services.page.send({ type: 'menu', action })
  }
}
