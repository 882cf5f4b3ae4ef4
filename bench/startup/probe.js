// Runs in Electron. Starts Knobloop or an empty window, and prints a line once what the user waits for is painted.
import { app, BrowserWindow } from 'electron'

const isEmpty = process.env.STARTUP_SUBJECT === 'empty'
const painted = `new Promise((resolve) => {
  function check() {
    if (!document.querySelector('${isEmpty ? 'body' : '[aria-label=Slots] li'}')) return
    observer.disconnect()
    requestAnimationFrame(() => requestAnimationFrame(resolve))
  }
  const observer = new MutationObserver(check)
  observer.observe(document, { childList: true, subtree: true })
  check()
})`

app.once('browser-window-created', (_event, { webContents }) => {
  webContents.once('dom-ready', () => webContents.executeJavaScript(painted).then(() => console.log('ready')))
})

if (isEmpty) {
  void app
    .whenReady()
    .then(() => new BrowserWindow({ width: 1360, height: 880 }).loadURL('data:text/html,<body>'))
} else {
  await import('../../out/main/index.js')
}
