// Runs the tests of the built program. Its arguments go to Playwright.
import { runRigged } from './rigs/rigged.js'
import { ensureBuild } from './setup/build.js'
import { main, packageScript } from './setup/run.js'

await main((args) => {
  ensureBuild()
  return runRigged(packageScript('@playwright/test/cli.js', 'test', ...args))
})
