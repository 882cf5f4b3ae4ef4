import { withOutput } from '../../../core/model/set/midi-settings'
import { counted } from '../../../core/util/text'
import { showNotes, type AppServices } from '../services'

const DEVICE_LIST = { name: 'List of controls', extensions: ['csv', 'tsv', 'txt'] }

/** Asks for a device's list of controls, and gives its names to an output. */
export async function chooseDeviceList(services: AppServices, port: string): Promise<void> {
  const { dialogs, files, engine, page } = services
  const path = await dialogs.fileToOpen('Open a device’s list of controls', [DEVICE_LIST])
  if (!path) return
  const { device, notes } = await files.call('readDeviceList', path)
  await engine.flush()
  engine.command({
    type: 'midi.settings',
    settings: { outputs: withOutput(engine.set.midi, port, { device }) },
  })
  page.notify({
    level: 'info',
    text: `“${port}” now has ${counted(device.controls.length, 'named control')}: ${device.name}.`,
  })
  showNotes(services, notes)
}
