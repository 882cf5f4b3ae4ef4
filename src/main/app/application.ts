import { failureReported } from '../threads/supervisor'
import { appState, showAppState } from './app-state'
import { AudioExport } from './audio-export'
import type { AppServices } from './services'
import { Dialogs } from './dialogs'
import { Importer } from './importer'
import { answerPage } from './ipc'
import { keepAwakeWhilePlaying } from './keep-awake'
import { AppMenu } from './menu'
import { OpenSet } from './open-set'
import { Page } from './page'
import { PatternLibrary } from './pattern-library'
import { handleQuitting } from './quitting'
import { requestHandler } from './requests'

const FAILURES_BEFORE_ALERT = 4

type Parts = Pick<AppServices, 'window' | 'settings' | 'engine' | 'store' | 'files' | 'sounds'>

/** Wires the window, the engine and the files together. No set is open yet. */
export function assemble(parts: Parts): AppServices {
  const { window, settings, engine, store, sounds } = parts
  const page = new Page(window, engine, () => appState(services, audioExport, library))
  let turns = Promise.resolve()
  const services: AppServices = {
    ...parts,
    page,
    dialogs: new Dialogs(window, settings),
    openSet: new OpenSet(engine, store, sounds),
    importer: new Importer({ ...parts, page }),
    inTurn: (task) => (turns = turns.then(() => page.attempt(task))),
  }
  const audioExport = new AudioExport(services)
  const library = new PatternLibrary(services)
  const handleRequest = requestHandler(services, library, audioExport)

  answerPage(services, library, handleRequest, audioExport.recorder)
  void services.inTurn(() => new AppMenu(services, handleRequest).install())
  showAppState(services, audioExport, library)
  reportTrouble(services)
  rememberRig(services)
  followOscSettings(services)
  keepAwakeWhilePlaying(engine)
  handleQuitting(services, audioExport)
  return services
}

function reportTrouble({ page, dialogs, engine, store, settings }: AppServices): void {
  const warn = (text: string): void => page.notify({ level: 'warning', text })
  store.warnings.listen(warn)
  // A native dialog, because without an engine the page may never have mounted, and could not show a notice.
  engine.failed.listen(({ reason, count }) => {
    if (count === FAILURES_BEFORE_ALERT)
      dialogs.alert(
        `The engine keeps failing: ${reason}`,
        'Your set is safe. Save it, and start Knobloop again.',
      )
  })
  settings.writeFailed.listen((cause) => warn(`The settings were not kept. ${cause}`))
  if (settings.damage) warn(settings.damage)
  // By default Electron shows a blocking dialog, and this thread forwards the journal's patches.
  process.on('uncaughtException', (error) => {
    failureReported.emit(error.stack ?? error.message)
    page.notify({ level: 'error', text: `Something went wrong: ${error.message}` })
  })
}

function followOscSettings({ engine, settings }: AppServices): void {
  const tell = (): void => engine.post({ type: 'osc', settings: settings.current.preferences.osc })
  tell()
  engine.restarted.listen(tell)
  settings.changed.listen(({ preferences }) => preferences && tell())
}

function rememberRig({ engine, settings }: AppServices): void {
  engine.patched.listen(({ fields }) => {
    const { midi, mappings } = engine.set
    if (fields?.midi || fields?.mappings) settings.update({ rig: { midi, mappings } })
  })
}
