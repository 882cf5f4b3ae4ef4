// The installed app's entry. Its fuses forbid running as plain Node, so the command line runs in here too.
import { app } from 'electron'

async function runCommandLine(): Promise<void> {
  app.dock?.hide()
  const { runCli } = await import('../cli/program')
  // Chromium takes over Ctrl-C as it starts, and a handler from before that would never be called.
  await app.whenReady()
  await runCli(process.argv.slice(process.argv.indexOf('--') + 1))
  await Promise.all(
    [process.stdout, process.stderr].map((stream) => new Promise((flushed) => stream.write('', flushed))),
  )
  app.exit(Number(process.exitCode ?? 0))
}

// Not awaited: Electron only becomes ready once this module has finished.
if (app.commandLine.hasSwitch('command-line')) void runCommandLine()
else await import(/* @vite-ignore */ new URL('./index.js', import.meta.url).href)
