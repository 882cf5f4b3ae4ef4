// Runs any command beside a fresh build, with Electron, a display and virtual MIDI ports.
import { runRigged } from './rigs/rigged.js'
import { ensureBuild } from './setup/build.js'
import { main } from './setup/run.js'

await main((command) => {
  ensureBuild()
  return runRigged(command)
})
