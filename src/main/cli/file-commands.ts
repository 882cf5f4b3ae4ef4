import { Option, type Command } from 'commander'
import { STORED_CLOCK_SOURCES } from '../../core/time/sources/clock-source'
import { positiveNumber } from './positive-number'

const FILE = 'a set, a pattern, a script (.js), a MIDI file or a norns pattern'
const MIDI_INPUT = 'a MIDI file, or lines from "knobloop monitor", played in as if from a controller'

export function addFileCommands(program: Command): void {
  const render = program
    .command('render')
    .description('render to a WAV file')
    .argument('<file>', FILE)
    .requiredOption('-o, --output <out.wav>', 'the file to write')
    .addOption(secondsOption())
    .addOption(new Option('--bars <n>', 'the length in bars').argParser(positiveNumber).conflicts('seconds'))
    .addOption(
      new Option('--sample-rate <hz>', 'samples a second')
        .choices(['44100', '48000', '96000'])
        .default('48000'),
    )
    .addOption(
      new Option('--bit-depth <bits>', '16 is dithered, 32 is float')
        .choices(['16', '24', '32'])
        .default('24'),
    )
    .addOption(
      new Option(
        '--tail <tail>',
        'what happens to sound at the end; cut if a length is given, else ring',
      ).choices(['cut', 'ring', 'wrap']),
    )
    .option('--stems', 'write a file for each instrument instead of the mix')
    .option('--normalise', 'bring the peak to -1 dBFS')
    .addOption(new Option('--normalize').implies({ normalise: true }).hideHelp())
    .option('--input <midi>', MIDI_INPUT)
    .action(async (file, options) => (await import('./render')).render(file, options))

  const events = program
    .command('events')
    .description('print what would play, as lines of JSON')
    .argument('<file>', FILE)
    .addOption(secondsOption())
    .option('--input <midi>', MIDI_INPUT)
    .addOption(
      new Option('--clock <source>', 'midi follows the clock in the --input file')
        .choices(STORED_CLOCK_SOURCES)
        .default('internal'),
    )
    .option('--all', 'also print tempo changes, tunings, releases and panics')
    .action(async (file, options) => (await import('./events')).printEvents(file, options))

  const convert = program
    .command('convert')
    .description('convert between sets, patterns, MIDI files and norns patterns')
    .argument('<file>', FILE)
    .argument('<out>', 'the file to write: .knobloop, .knobpattern, .mid or .data (norns)')
    .addOption(
      new Option('--to <format>', 'the format, whatever the name').choices([
        'set',
        'pattern',
        'midi',
        'norns',
      ]),
    )
    .addOption(secondsOption())
    .action(async (file, out, options) => (await import('./convert')).convert(file, out, options))

  for (const command of [render, events, convert]) {
    addSourceOptions(command)
    addSongOptions(command)
  }
}

function addSongOptions(command: Command): void {
  command
    .option('--split', 'give each part of a MIDI file a slot and an instrument, instead of merging them')
    .option(
      '--general-midi',
      'play a MIDI file on the General MIDI bank, with its own programs, levels and pans',
    )
    .addOption(
      new Option('--parts <list>', 'split, and keep only these parts, by number or name: 1,3,Bass').implies({
        split: true,
      }),
    )
    .addOption(
      new Option(
        '--timing <unit>',
        'what to keep of a MIDI file; seconds if its tempo changes, else beats',
      ).choices(['beats', 'seconds']),
    )
}

function addSourceOptions(command: Command): void {
  const sources = ['slot', 'scene', 'performance']
  command.addOption(new Option('--song', 'the set’s song, from its first bar to its end').conflicts(sources))
  for (const source of sources) {
    const option = new Option(`--${source} <which>`, `only this ${source} of a set, by number or name`)
    command.addOption(option.conflicts(sources.filter((other) => other !== source)))
  }
  command.option('--clip <which>', 'with --slot, that clip of it, by number or name')
}

function secondsOption(): Option {
  return new Option(
    '--seconds <n>',
    'the length; without it, one pass of the longest loop that is heard, or the whole song',
  ).argParser(positiveNumber)
}
