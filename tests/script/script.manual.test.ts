import { readdirSync } from 'node:fs'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { readApi } from '../../src/renderer/script/api-help'
import { hex, round } from '../support/engine'
import { play, readProjectFile } from './play'

const manual = ['scripting', 'norns', 'osc'].map((page) => readProjectFile(`docs/${page}.md`)).join('')
const api = readApi(readProjectFile('resources/knobloop.d.ts'))
const examples = [...manual.matchAll(/```js\n(.*?)```\s*```text\n(.*?)\n```/gs)].map(([, source, shown]) => ({
  source,
  shown: shown.split('\n'),
  title: source.split('\n')[0],
}))

function describeEvent(event) {
  if (event.type === 'note') return `${event.instrument} ${round(event.frequency, 1)} Hz`
  if (event.type === 'error') return `Error, line ${event.line}: ${event.text}`
  return event.type === 'midi' ? `MIDI ${hex(event.bytes)}` : event.text
}

test('every example in the manual is followed by what it does', () => {
  expect(examples).toHaveLength(manual.split('```js').length - 1)
})

test.each(examples)(
  'the example that begins $title does what the manual shows',
  async ({ source, shown }) => {
    const script = await play(source, { tempo: 120 })
    script.until(10)
    const lines = script.events
      .filter(describeEvent)
      .map((event) => `${round(event.beat, 3)}`.padEnd(7) + describeEvent(event))
    expect(shown.at(-1) === '…' ? [...lines.slice(0, shown.length - 1), '…'] : lines).toEqual(shown)
  },
)

test('the declarations list exactly what a script finds', async () => {
  const script = await play(`
    const list = (owner, object) => {
      for (; object !== Object.prototype; object = Object.getPrototypeOf(object))
        Object.getOwnPropertyNames(object).forEach((name) => name === 'constructor' || print(owner + name))
    }
    for (const owner of ['clock', 'clock.transport', 'params', 'pattern_time', 'tab', 'midi', 'util', 'musicutil', 'metro', 'lattice', 'screen', 'controlspec', 'osc', 'scene', 'song']) list(owner + '.', eval(owner))
    list('PatternTime.', slot(1))
    list('MidiConnection.', midi.connect())
    list('ControlSpec.', controlspec.FREQ)
    list('Metro.', metro.init())
    list('Lattice.', lattice.new())
    list('Sprocket.', lattice.new().new_sprocket())
    for (const name of ${JSON.stringify(api.flatMap(({ owner, name }) => (owner === 'Sequins' ? [name] : [])))})
      if (sequins([1])[name] !== undefined) print('Sequins.' + name)
    for (const name in globalThis) print('.' + name)
    slot(1).rec_start(); chnset(1, 'knob'); await clock.sleep(0.5); chnset(2, 'knob'); slot(1).rec_stop()
    list('Lane.', slot(1).lane('knob'))`)
  const leftOut = ['.engine', '.softcut', '.crow', '.grid', '.arc']
  const noFiles = ['file_exists', 'file_size', 'scandir', 'make_dir', 'os_capture'].map(
    (name) => `util.${name}`,
  )
  const undeclared = ['.list', '.console', 'PatternTime.toJSON', ...leftOut, ...noFiles]
  const declared = api
    .filter(({ owner }) => !['LoopOptions', 'ParamOptions', 'MidiMessage', 'ScriptFunctions'].includes(owner))
    .map(({ owner, name }) => `${owner.replace('Slot', 'PatternTime')}.${name}`)
  expect(new Set(script.texts(1))).toEqual(new Set([...declared, ...undeclared]))
})

test('the manual mentions every declaration', () => {
  expect(api.filter(({ name }) => !new RegExp(`[\`.]${name}\\b`).test(manual))).toEqual([])
})

test('the editor’s help has each signature', () => {
  const signatures = api.map(({ signature }) => signature)
  expect(signatures).toEqual(
    expect.arrayContaining([
      'run(fn, ...args)',
      'sync(beats, offset?)',
      'new()',
      'tempo_change_handler',
      'count',
    ]),
  )
})

test('the examples pass the type checker with the declarations', () => {
  const files = readdirSync('resources/examples').map((file) => `resources/examples/${file}`)
  const program = ts.createProgram(['resources/knobloop.d.ts', ...files], {
    checkJs: true,
    strict: false,
    skipDefaultLibCheck: true,
    moduleDetection: ts.ModuleDetectionKind.Force,
    lib: ['lib.es2020.d.ts'],
    types: [],
  })
  const faults = [...program.getSyntacticDiagnostics(), ...program.getSemanticDiagnostics()]
  expect(faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '))).toEqual([])
})
