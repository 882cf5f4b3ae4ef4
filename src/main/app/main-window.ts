import { BrowserWindow, nativeTheme, screen } from 'electron'
import { confine } from './confine'
import { PAGE_URL, servePage } from './page-server'
import { RESOURCES } from './resources'
import type { SettingsFile } from './settings'
import { MIN_WINDOW, placeWindow } from './window-place'

/** A page that crashes as it loads is tried again at this pace, and not in a tight loop. */
const RELOAD_INTERVAL_MS = 2000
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
  loadPage(window)
  if (remembered?.maximised) window.maximize()
  window.on('page-title-updated', (event) => event.preventDefault())
  showIconSoon(window)
  rememberPlace(window, settings)
  reviveAfterCrashes(window)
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

function loadPage(window: BrowserWindow): void {
  // A load is only cut short by a crash, which loads again, or by quitting.
  if (!window.isDestroyed()) window.loadURL(PAGE_URL).catch(() => {})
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

/** The engine owns the state, so a page that is dead or stuck can simply be replaced. */
function reviveAfterCrashes(window: BrowserWindow): void {
  let lastReload = -Infinity
  window.on('unresponsive', () => window.webContents.forcefullyCrashRenderer())
  window.webContents.on('render-process-gone', () => {
    const wait = Math.max(0, lastReload + RELOAD_INTERVAL_MS - performance.now())
    lastReload = performance.now() + wait
    setTimeout(() => loadPage(window), wait)
  })
}
