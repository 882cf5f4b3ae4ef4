import { Option, type Command } from 'commander'
import { CLOCK_SOURCES } from '../../core/engine/clock/sources'
import { NORNS_OSC_PORT } from '../../core/model/contract/osc-settings'
import { positiveNumber } from './positive-number'

const PORT = 'any unique part of its name'

export function addLiveCommands(program: Command): void {
  const seconds = (): Option =>
    new Option('--seconds <n>', 'stop after this long; without it, at Ctrl-C').argParser(positiveNumber)

  program
    .command('play')
    .description('play to MIDI ports in real time, with no window or sound')
    .argument('[file]', 'a set, a pattern, a script (.js), a MIDI file or a norns pattern')
    .option('--in <port>', `the one input to hear: ${PORT}`)
    .option('--out <port>', `the output that gets everything: ${PORT}`)
    .option('--song', 'play the set’s song, and stop at its end')
    .option('--send-clock', 'send MIDI clock to the output')
    .addOption(new Option('--clock <source>', 'where the beat comes from').choices([...CLOCK_SOURCES.keys()]))
    .option('--share-start-stop', 'with --clock link, start and stop together with the peers')
    .option('--osc-in <port>', `listen for OSC from this computer; norns uses port ${NORNS_OSC_PORT}`)
    .option('--osc-network', 'with --osc-in, listen to other computers too')
    .option('--osc-out <host:port>', 'send OSC there; put commas between several')
    .addOption(seconds())
    .option('--save <out>', 'save the set at the end; with no file, record the input into slot 1')
    .action(async (file, options) => (await import('./live/play-file')).playFile(file, options))

  program
    .command('ports')
    .description('list the MIDI inputs and outputs')
    .action(async () => (await import('./live/choose-port')).printPorts())

  program
    .command('monitor')
    .description('print what an input sends, as lines of JSON')
    .requiredOption('--in <port>', `the input: ${PORT}`)
    .addOption(seconds())
    .action(async (options) => (await import('./live/monitor')).monitor(options))
}
