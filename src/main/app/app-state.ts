import { nativeTheme } from 'electron'
import { basename } from 'node:path'
import type { AppState } from '../../preload/api'
import type { AudioExport } from './audio-export'
import type { AppServices } from './services'
import type { PatternLibrary } from './pattern-library'

export function appState(
  { openSet, settings, window, importer }: AppServices,
  audioExport: AudioExport,
  library: PatternLibrary,
): AppState {
  const { path, unsaved } = openSet.saveState
  return {
    fileName: path && basename(path),
    unsaved,
    preferences: settings.current.preferences,
    presets: settings.current.presets,
    fullScreen: window.isFullScreen(),
    exportProgress: audioExport.progress,
    libraryRevision: library.revision,
    song: importer.offer,
  }
}

/** Keeps the page and the window's frame up to date. */
export function showAppState(services: AppServices, audioExport: AudioExport, library: PatternLibrary): void {
  const { window, page, engine, openSet, settings } = services
  const show = (change?: Partial<AppState>): void => {
    if (window.isDestroyed()) return
    const state = { ...appState(services, audioExport, library), ...change }
    page.send({ type: 'app', app: state })
    window.setTitle(`${state.fileName ?? engine.set.name}${state.unsaved ? ' (unsaved)' : ''} – Knobloop`)
    window.setDocumentEdited(state.unsaved)
    window.setRepresentedFilename(openSet.saveState.path ?? '')
    window.setProgressBar(state.exportProgress ?? -1)
    nativeTheme.themeSource = state.preferences.theme
  }
  openSet.changed.listen(show)
  library.changed.listen(show)
  services.importer.changed.listen(show)
  audioExport.progressed.listen(show)
  settings.changed.listen(({ preferences, presets }) => (preferences || presets) && show())
  engine.patched.listen(({ fields }) => fields?.name !== undefined && show())
  // On some systems these come before `isFullScreen` has changed.
  window.on('enter-full-screen', () => show({ fullScreen: true }))
  window.on('leave-full-screen', () => show({ fullScreen: false }))
}
