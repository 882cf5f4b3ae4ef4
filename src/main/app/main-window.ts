import { BrowserWindow, nativeTheme, screen } from 'electron'
import { Supervisor } from '../threads/supervisor'
import { confine } from './confine'
import { PAGE_URL, servePage } from './page-server'
import { RESOURCES } from '../resources'
import type { SettingsFile } from './settings'
import { MIN_WINDOW, placeWindow } from './window-place'

/** A page that has stopped responding may only be busy. The sound plays on meanwhile, so it gets this long. */
const BUSY_PAGE_MS = 30_000
const ICON_DELAY_MS = 1000

export function openMainWindow(settings: SettingsFile): BrowserWindow {
  const { preferences, window: remembered } = settings.current
  nativeTheme.themeSource = preferences.theme
  const workAreas = [screen.getPrimaryDisplay(), ...screen.getAllDisplays()].map(({ workArea }) => workArea)
  const window = new BrowserWindow({
    ...placeWindow(remembered?.bounds ?? null, workAreas),
    minWidth: MIN_WINDOW.width,
    minHeight: MIN_WINDOW.height,
    title: 'Knobloop',
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#111216' : '#e9ebf0',
    webPreferences: {
      preload: RESOURCES.preload,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      backgroundThrottling: false,
      autoplayPolicy: 'no-user-gesture-required',
    },
  })
  confine(window.webContents)
  servePage()
  supervisePage(window)
  if (remembered?.maximised) window.maximize()
  window.on('page-title-updated', (event) => event.preventDefault())
  showIconSoon(window)
  rememberPlace(window, settings)
  return window
}

export function bringToFront(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore()
  window.show()
}

/** A window that is hidden in full screen would leave a black screen behind. */
export function putAway(window: BrowserWindow): void {
  if (!window.isFullScreen()) return window.hide()
  window.once('leave-full-screen', () => window.hide())
  window.setFullScreen(false)
}

/** Only Linux needs the icon set at run time. It is done late, since decoding it would hold up the first frame. */
function showIconSoon(window: BrowserWindow): void {
  if (process.platform !== 'linux') return
  setTimeout(() => window.isDestroyed() || window.setIcon(RESOURCES.icon), ICON_DELAY_MS)
}

function rememberPlace(window: BrowserWindow, settings: SettingsFile): void {
  const remember = (): void => {
    if (window.isFullScreen() || window.isMinimized()) return
    settings.update({ window: { bounds: window.getNormalBounds(), maximised: window.isMaximized() } })
  }
  window.on('move', remember).on('resize', remember)
}

/** Loads the page. The engine owns the state, so one that is dead or stuck can simply be loaded again. */
function supervisePage(window: BrowserWindow): void {
  const { webContents } = window
  let patience: NodeJS.Timeout | undefined
  let wasStuck = false
  const stopWaiting = (): void => (patience = void clearTimeout(patience))
  window.on('responsive', stopWaiting).on('unresponsive', () => {
    patience ??= setTimeout(() => {
      wasStuck = true
      webContents.forcefullyCrashRenderer()
    }, BUSY_PAGE_MS)
  })
  const supervisor = new Supervisor({
    name: 'The window',
    start(fail) {
      wasStuck = false
      webContents.once('render-process-gone', (_event, { reason, exitCode }) =>
        fail(`${wasStuck ? 'it did not respond' : reason}, exit code ${exitCode}`),
      )
      // A load is only cut short by a crash, which loads again, or by quitting.
      window.loadURL(PAGE_URL).catch(() => {})
      return { close: stopWaiting }
    },
  })
  supervisor.start()
  window.on('closed', () => void supervisor.close())
}
