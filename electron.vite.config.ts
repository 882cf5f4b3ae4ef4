import { svelte } from '@sveltejs/vite-plugin-svelte'
import { defineConfig } from 'electron-vite'
import { readdirSync } from 'node:fs'
import { buildManual } from './scripts/manual/build.ts'
import { collectLicences } from './scripts/packaging/licences.ts'
import { quickenLibraries } from './scripts/quicken-libraries.ts'
import { buildQuickJs } from './scripts/quickjs/build.ts'
import { buildGeneralMidiBank } from './scripts/sounds/build.ts'

buildQuickJs()
buildGeneralMidiBank()
buildManual()

// Each file in src/main/entries is a program or a thread. They land side by side, so that one finds another by name.
const entries = Object.fromEntries(
  readdirSync('src/main/entries').map((file) => [file.replace(/\.ts$/, ''), `src/main/entries/${file}`]),
)

// Top-level constants would become `var`, which V8 cannot fold into the sound's inner loops.
const keepConstants = { topLevelVar: false }

export default defineConfig({
  main: {
    plugins: [quickenLibraries(), collectLicences()],
    build: {
      target: 'node20',
      rollupOptions: {
        input: entries,
        output: { format: 'es', chunkFileNames: '[name]-[hash].js', ...keepConstants },
      },
    },
  },
  preload: {
    plugins: [collectLicences()],
    // A sandboxed preload has to be CommonJS.
    build: { target: 'node20', rollupOptions: { output: { format: 'cjs', entryFileNames: 'index.cjs' } } },
  },
  renderer: {
    plugins: [svelte(), collectLicences()],
    worker: { plugins: () => [collectLicences()], rollupOptions: { output: keepConstants } },
    build: {
      target: 'chrome130',
      minify: true,
      chunkSizeWarningLimit: 2000,
      rollupOptions: { checks: { bundlerTimings: false } },
    },
  },
})
