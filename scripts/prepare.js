// npm runs this before packing, and when it installs from git, where there is no build yet.
import { ensureBuild } from './setup/build.js'
import { main } from './setup/run.js'

await main(ensureBuild)
