import { app, Menu, type MenuItemConstructorOptions as Item } from 'electron'
import { basename, dirname } from 'node:path'
import { ALL_ACTIONS, commandsOf, subjectOf, type ListedAction } from '../../core/model/contract/actions'
import type { AppRequest, MenuAction, Preferences } from '../../preload/api'
import type { AppServices } from './services'
import { listExamples, type Example } from '../resources'
import { showLog } from './log'
import { showManual } from './manual-window'
import { openExample, openFile } from './opening'
import type { RequestHandler } from './requests'

const IS_MAC = process.platform === 'darwin'
const SEPARATOR: Item = { type: 'separator' }
const THEMES: Readonly<Record<Preferences['theme'], string>> = {
  dark: 'Dark Theme',
  light: 'Light Theme',
  system: 'System Theme',
}

/** Tests and other tools find items by id. An accelerator fires only if the page has not used the key itself. */
function item(id: string, label: string, click: () => unknown, keys?: string): Item {
  return { id, label, click: () => void click(), accelerator: keys?.replace(/^Ctrl/, 'CmdOrCtrl') }
}

function separated(...groups: Item[][]): Item[] {
  return groups.flatMap((group, index) => (index > 0 ? [SEPARATOR, ...group] : group))
}

/** Owns the application menu: it places the action table's items, and adds the recent files, examples and themes. */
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
    return separated(
      [...this.actions('open'), { id: 'recent', label: 'Open Recent', submenu: this.recent() }],
      this.actions('save'),
      this.actions('import', 'savePattern'),
      this.actions('exportSet', 'exportSlot'),
      [IS_MAC ? { role: 'close' } : item('quit', 'Quit', () => app.quit(), 'Ctrl+Q')],
    )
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
    // Outside text, the window applies these to the selection in the lanes.
    const roles = (['cut', 'copy', 'paste', 'selectAll'] as const).map((role) => ({ id: role, role }))
    const selection = [...roles, ...this.actions('selection')]
    return separated(this.actions('history'), selection, this.actions('reshape'), this.actions('editSlot'))
  }

  private transport(): Item[] {
    return separated(this.actions('play'), this.actions('record'), this.actions('panic'))
  }

  private exampleItems(): Item[] {
    const { services } = this
    const scripts = this.examples.map(({ id, name, path }) =>
      item(`example-${id}`, name, () => services.inTurn(() => openExample(services, path, name))),
    )
    return [
      item('demo', 'Demo Set', this.requester({ type: 'openDemo' })),
      item('starter', 'Starter Loops', this.requester({ type: 'openStarter' })),
      SEPARATOR,
      ...scripts,
    ]
  }

  private view(): Item[] {
    const { window, settings } = this.services
    const themes = (Object.keys(THEMES) as Preferences['theme'][]).map((theme): Item => {
      const choose = this.requester({ type: 'preferences', preferences: { theme } })
      const checked = theme === settings.current.preferences.theme
      return { ...item(`theme-${theme}`, THEMES[theme], choose), type: 'radio', checked }
    })
    const toggleFullScreen = (): void => window.setFullScreen(!window.isFullScreen())
    return [
      ...this.actions('view'),
      item('full-screen', 'Full Screen', toggleFullScreen, IS_MAC ? 'Cmd+Ctrl+F' : 'F11'),
      SEPARATOR,
      ...themes,
    ]
  }

  private help(): Item[] {
    const showHints = this.requester({ type: 'preferences', preferences: { hintsDismissed: false } })
    return [
      item('manual', 'Manual', showManual),
      ...this.actions('help'),
      item('log', 'Show Log', () => this.services.page.attempt(showLog)),
      item('hints', 'Show Hints Again', showHints),
      ...(IS_MAC ? [] : [SEPARATOR, item('about', 'About Knobloop', () => app.showAboutPanel())]),
    ]
  }

  private actions(...sections: string[]): Item[] {
    return sections.flatMap((section) =>
      ALL_ACTIONS.flatMap((action) => {
        if (action.menu?.[0] !== section) return []
        const [, id, label, accelerator] = action.menu
        return item(id, label, () => this.run(action), accelerator)
      }),
    )
  }

  private run(action: ListedAction): void {
    const { engine, page } = this.services
    if (action.window) return page.send({ type: 'menu', action: action.id as MenuAction })
    const subject = subjectOf(engine.set, engine.snapshot?.live.scenes)
    if (action.request) void this.request(action.request(subject))
    for (const command of commandsOf(action, subject)) engine.command(command)
  }

  private requester(request: AppRequest): () => unknown {
    return () => this.request(request)
  }
}
