import { Command, CommanderError } from 'commander'
import { existsSync } from 'node:fs'
import { description, version } from '../../../package.json'
import { addFileCommands } from './file-commands'
import { addLiveCommands } from './live-commands'
import { reportFailure } from './report'

// Each command imports its own code when it runs, so that start-up costs only what is used.

export async function runCli(args: readonly string[]): Promise<void> {
  const program = new Command('knobloop')
    .description(`${description}.\nWith no command, or just a file, it opens the window.`)
    .version(version)
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'knobloop:')) })
    .showHelpAfterError('Add --help to see the usage.')
    // In the installed app `process.exit` returns, so commander must not rely on it.
    .exitOverride()
  addFileCommands(program)
  addLiveCommands(program)
  try {
    if (wantsWindow(program, args)) await (await import('./open-window')).openWindow(args)
    else await program.parseAsync(args, { from: 'user' })
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode
    else reportFailure(error)
  }
}

function wantsWindow(program: Command, args: readonly string[]): boolean {
  const [first] = args
  if (first === undefined) return true
  const isCommand = first === 'help' || program.commands.some((command) => command.name() === first)
  return args.length === 1 && !isCommand && !first.startsWith('-') && existsSync(first)
}
