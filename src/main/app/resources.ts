import { fileURLToPath } from 'node:url'

/** Built chunks lie flat in out/main, in a checkout and in a package alike. */
function inProject(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url))
}

export const RESOURCES = {
  page: inProject('out/renderer'),
  preload: inProject('out/preload/index.cjs'),
  manual: inProject('out/manual'),
  icon: inProject('resources/icon.png'),
  demo: inProject('resources/demo.knobloop'),
  patterns: inProject('resources/patterns'),
  profiles: inProject('resources/profiles'),
  examples: inProject('resources/examples'),
}
