import { app, Menu } from 'electron'
import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { createSoundsThread, createStoreThread, type FileThread } from '../store/threads'
import { assemble } from './application'
import { EngineSession } from './engine-session'
import { openFirstSet } from './first-set'
import { logFailures } from './log'
import { bringToFront, openMainWindow } from './main-window'
import { openFile } from './opening'
import { registerPageScheme } from './page-server'
import { loadProfiles } from './profiles'
import { SetSounds } from './set-sounds'
import { SettingsFile } from './settings'

/** Keeps what the command line gave that switch. */
function addToSwitch(name: string, value: string, separator: string): void {
  const values = [app.commandLine.getSwitchValue(name), value]
  app.commandLine.appendSwitch(name, values.filter(Boolean).join(separator))
}

function tuneChromiumForSound(): void {
  // Chrome 130 otherwise holds the sound back by two buffers or more that it leaves out of the latency it reports.
  addToSwitch('enable-features', 'WebAudioBypassOutputBuffering', ',')
  // To collect garbage, the worklet would otherwise wait for V8's helper threads, which have no priority.
  addToSwitch('js-flags', '--single-threaded-gc', ' ')
  // V8 takes a thread that allocates little to be idle, and stops it for longer than a buffer to compact its heap.
  addToSwitch('js-flags', '--no-memory-reducer', ' ')
}

/** Starts the app on `file`, or on what was open last. */
export async function launch(file: string | null, files: FileThread): Promise<void> {
  logFailures()
  tuneChromiumForSound()
  registerPageScheme()
  Menu.setApplicationMenu(null)
  const journalFile = join(app.getPath('userData'), 'recovery', 'journal')
  const settings = new SettingsFile(join(app.getPath('userData'), 'settings.json'))
  const engine = new EngineSession()
  const store = createStoreThread(journalFile)
  const sounds = new SetSounds(
    createSoundsThread(),
    join(dirname(journalFile), 'unsaved'),
    join(app.getPath('userData'), 'presets'),
  )

  // macOS names the file to launch with by this event, before the app is ready.
  let handOver = (path: string | null): void => void (file = path ?? file)
  app.on('open-file', (event, path) => {
    event.preventDefault()
    handOver(path)
  })
  app.on('second-instance', (_event, _argv, _folder, data) => {
    const path = (data as { file?: unknown } | null)?.file
    handOver(typeof path === 'string' ? path : null)
  })

  await app.whenReady()
  const window = openMainWindow(settings)
  const services = assemble({ window, settings, engine, store, files, sounds })
  void services.inTurn(() => openFirstSet(services, file, existsSync(journalFile)))
  const giveProfiles = (): void => void services.page.attempt(() => loadProfiles(services))
  // They are of no use before there are ports, and reading them would hold up the first frame.
  engine.settingUp.listen(giveProfiles)
  engine.restarted.listen(giveProfiles)
  handOver = (path) => {
    bringToFront(window)
    if (path) void services.inTurn(() => openFile(services, path))
  }
}
