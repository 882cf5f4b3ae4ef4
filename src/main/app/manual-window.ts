import { BrowserWindow, nativeTheme, screen, session, shell, type Session, type WebContents } from 'electron'
import { bringToFront } from './main-window'
import { SCHEME, serveFiles } from './page-server'
import { RESOURCES } from '../resources'

const MANUAL_ROOT = `${SCHEME}://manual/`
const CONTENT_SECURITY_POLICY = "default-src 'none'; style-src 'self'; img-src 'self'"
/** The manual's files have plain names, so nothing that could leave their folder gets through. */
const MANUAL_FILE = /^(\/[\w-]+)+\.(html|css|png|gif)$/

let window: BrowserWindow | undefined
let manualSession: Session | undefined

/** Opens the player's guide, or brings the manual forward where the reader left it. */
export function showManual(): void {
  if (window && !window.isDestroyed()) return bringToFront(window)
  window = new BrowserWindow({
    width: 1080,
    height: Math.min(760, screen.getPrimaryDisplay().workArea.height),
    minWidth: 640,
    minHeight: 400,
    title: 'Knobloop manual',
    autoHideMenuBar: true,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#111216' : '#ffffff',
    webPreferences: { session: (manualSession ??= serveManual()), sandbox: true, spellcheck: false },
  })
  followLinks(window.webContents)
  // A load is only cut short by closing the window, or by following a link.
  window.loadURL(`${MANUAL_ROOT}docs/guide.html`).catch(() => {})
}

/** A session of its own, which has the manual's files and shares none of the main window's permissions. */
function serveManual(): Session {
  const own = session.fromPartition('manual')
  // Otherwise Chromium fetches dictionaries from the network.
  own.setSpellCheckerLanguages([])
  own.setPermissionRequestHandler((_requester, _permission, grant) => grant(false))
  own.setPermissionCheckHandler(() => false)
  own.on('will-download', (event) => event.preventDefault())
  serveFiles(own.protocol, {
    root: MANUAL_ROOT,
    paths: MANUAL_FILE,
    folder: RESOURCES.manual,
    policy: CONTENT_SECURITY_POLICY,
  })
  return own
}

/** The window shows only the manual. A link to the web goes to the user's browser. */
function followLinks(contents: WebContents): void {
  contents.setWindowOpenHandler(() => ({ action: 'deny' }))
  contents.on('will-navigate', (event) => {
    if (event.url.startsWith(MANUAL_ROOT)) return
    event.preventDefault()
    if (event.url.startsWith('https://')) void shell.openExternal(event.url)
  })
  contents.on('before-input-event', (_event, { type, alt, key }) => {
    if (type !== 'keyDown' || !alt) return
    if (key === 'ArrowLeft') contents.navigationHistory.goBack()
    if (key === 'ArrowRight') contents.navigationHistory.goForward()
  })
}
