import type { AppRequest } from '../../preload/api'
import { locateSound } from './adding-sounds'
import type { AudioExport } from './audio-export'
import type { AppServices } from './services'
import { chooseDeviceList } from './hardware/device-list'
import { allowInput } from './confine'
import { choosePattern, exportMidi, writeSlot } from './patterns'
import { chooseAndOpen, chooseTuning, newSet, openDemo } from './opening'
import type { PatternLibrary } from './pattern-library'
import { removePreset, savePreset } from './presets'
import { openProfile, removeProfile, saveProfile } from './profiles'
import { saveSet, saveSetAs } from './saving'

export type RequestHandler = (request: AppRequest) => Promise<void>

/** Carries out what the page and the menus ask for. */
export function requestHandler(
  services: AppServices,
  library: PatternLibrary,
  audioExport: AudioExport,
): RequestHandler {
  const { inTurn } = services
  return async (request) => {
    switch (request.type) {
      case 'newSet':
        return inTurn(() => newSet(services))
      case 'openSet':
        return inTurn(() => chooseAndOpen(services))
      case 'openDemo':
        return inTurn(() => openDemo(services, 'piece'))
      case 'openStarter':
        return inTurn(() => openDemo(services, 'demo'))
      case 'saveSet':
        return inTurn(() => saveSet(services))
      case 'saveSetAs':
        return inTurn(() => saveSetAs(services))
      case 'openTuning':
        return inTurn(() => chooseTuning(services))
      case 'openProfile':
        return inTurn(() => openProfile(services))
      case 'saveProfile':
        return inTurn(() => saveProfile(services, request.input))
      case 'removeProfile':
        return inTurn(() => removeProfile(services, request.name))
      case 'savePreset':
        return inTurn(() => savePreset(services, request.instrument, request.name))
      case 'removePreset':
        return removePreset(services, request.preset)
      case 'openPattern':
        return inTurn(() => choosePattern(services, request.slot))
      case 'savePattern':
        return inTurn(() => writeSlot(services, request.slot, 'savePattern'))
      case 'exportNorns':
        return inTurn(() => writeSlot(services, request.slot, 'exportNorns'))
      case 'exportMidi':
        return inTurn(() => exportMidi(services, request.source))
      case 'chooseLibraryFolder':
        return inTurn(() => library.chooseFolder())
      case 'saveToLibrary':
        return inTurn(() => library.add(request.slot))
      case 'loadFromLibrary':
        return inTurn(() => library.load(request.id, request.slot, request.clip))
      case 'putGesture':
        return inTurn(() => library.putGesture(request.id, request.target, request.slot))
      case 'openSong':
        return inTurn(() => services.importer.reopen(request.choice))
      case 'closeSongOffer':
        return services.importer.closeOffer()
      case 'exportAudio':
        return audioExport.start(request.options)
      case 'bounce':
        return audioExport.start(request.options, { bounces: true })
      case 'allowInput':
        return allowInput(services.window.webContents, request.on)
      case 'locateSound':
        return inTurn(() => locateSound(services, request.file))
      case 'openDeviceList':
        return inTurn(() => chooseDeviceList(services, request.port))
      case 'cancelExport':
        return audioExport.cancel()
      case 'preferences':
        return services.settings.updatePreferences(request.preferences)
      case 'fullScreen':
        return services.window.setFullScreen(request.on)
    }
  }
}
