import type { AppRequest } from '../../preload/api'
import type { AudioExport } from './audio-export'
import type { Desk } from './desk'
import { exportMidi, exportNorns } from './pattern-export'
import { chooseAndOpen, chooseTuning, newSet, openDemo } from './opening'
import type { PatternLibrary } from './pattern-library'
import { choosePattern, savePattern } from './patterns'
import { saveSet, saveSetAs } from './saving'

export type RequestHandler = (request: AppRequest) => Promise<void>

/** Carries out what the page and the menus ask for. */
export function requestHandler(
  desk: Desk,
  library: PatternLibrary,
  audioExport: AudioExport,
): RequestHandler {
  const { inTurn } = desk
  return async (request) => {
    switch (request.type) {
      case 'newSet':
        return inTurn(() => newSet(desk))
      case 'openSet':
        return inTurn(() => chooseAndOpen(desk))
      case 'openDemo':
        return inTurn(() => openDemo(desk))
      case 'saveSet':
        return inTurn(() => saveSet(desk))
      case 'saveSetAs':
        return inTurn(() => saveSetAs(desk))
      case 'openTuning':
        return inTurn(() => chooseTuning(desk))
      case 'openPattern':
        return inTurn(() => choosePattern(desk, request.slot))
      case 'savePattern':
        return inTurn(() => savePattern(desk, request.slot))
      case 'exportNorns':
        return inTurn(() => exportNorns(desk, request.slot))
      case 'exportMidi':
        return inTurn(() => exportMidi(desk, request.source))
      case 'chooseLibraryFolder':
        return inTurn(() => library.chooseFolder())
      case 'saveToLibrary':
        return inTurn(() => library.add(request.slot))
      case 'loadFromLibrary':
        return inTurn(() => library.load(request.id, request.slot))
      case 'exportAudio':
        return audioExport.start(request.options)
      case 'cancelExport':
        return audioExport.cancel()
      case 'preferences':
        return desk.settings.updatePreferences(request.preferences)
      case 'fullScreen':
        return desk.window.setFullScreen(request.on)
    }
  }
}
