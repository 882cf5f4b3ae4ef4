// Runs tests of the built program, from either suite. Its arguments go to Playwright.
import { prepareSpecs, runSpecs } from './rigs/specs.js'
import { ensureBuild } from './setup/build.js'
import { main } from './setup/run.js'

await main(async (args) => {
  ensureBuild()
  const runs = await runSpecs(await prepareSpecs(args), { args })
  return runs.some(({ code }) => code !== 0) ? 1 : 0
})
