import { ensureBuild } from './setup/build.js'
import { exitCodeOf, main } from './setup/run.js'

await main((args) => {
  ensureBuild()
  const render = ['render', 'resources/first-light.knobloop', '--song', '-o', 'demo.wav', ...args]
  return exitCodeOf([process.execPath, 'out/main/cli.js', ...render])
})
