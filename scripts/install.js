import { ensureNpmPackages } from './setup/npm-packages.js'
import { main } from './setup/run.js'

await main(ensureNpmPackages)
