// Runs tests of the built program, from either suite. Its arguments go to Playwright.
import { runSpecs } from './rigs/specs.js'
import { ensureBuild } from './setup/build.js'
import { main } from './setup/run.js'

await main(async (args) => {
  ensureBuild()
  return (await runSpecs(args)).some(({ code }) => code !== 0) ? 1 : 0
})
