import fc from 'fast-check'
import { expect, it } from 'vitest'
import { readDocument } from '../../src/core/formats/open'
import { asPlayableSet } from '../../src/core/formats/playable'
import { writeSet } from '../../src/core/formats/native/set-file'
import { readMidiLog } from '../../src/core/formats/midi-log'
import { UserError } from '../../src/core/util/user-error'
import { cc, end, midiFile, off, on, openSet, sample, tempo, textOf } from './support'

const SEEDS = {
  'a.knobloop': sample('version-1.knobloop'),
  'a.knobpattern': sample('version-1.knobpattern'),
  'a.mid': midiFile([
    [
      tempo(0, 90),
      { deltaTime: 0, type: 'timeSignature', numerator: 3, denominator: 4 },
      tempo(200, 140),
      end(),
    ],
    [
      cc(0, 101, 0),
      cc(0, 100, 0),
      cc(0, 6, 2),
      on(0),
      on(300, 36, 9),
      off(10),
      { deltaTime: 0, type: 'sysEx', data: [1, 0xf7] },
      end(90),
    ],
  ]),
  'a.data': sample('norns/mixed.data'),
  'a.jsonl': Buffer.from(
    '{"time":0.5,"bytes":[144,60,100]}\n{"time":1,"bytes":[176,74,20]}\n{"time":2,"bytes":[128,60,0]}',
  ),
  'a.scl': Buffer.from('! a.scl\nA scale\n 3\n!\n 386.3\n 3/2\n 2/1\n'),
}
const TOKENS = [
  '0',
  '-1',
  '1e-320',
  '1e308',
  '1e999',
  '0.5',
  '99999999999',
  'null',
  'nil',
  'true',
  '""',
  '"__proto__"',
  '[]',
  '{}',
  '{1}',
]

/** Bytes are changed, dropped and repeated; and whole values are swapped, which gets past the syntax to the checks. */
const mutation = fc.tuple(fc.nat(5), fc.noBias(fc.nat()), fc.noBias(fc.nat(255)))

function mutate(bytes: Buffer, [kind, where, value]: [number, number, number]) {
  const at = where % (bytes.length + 1)
  const [before, after] = [bytes.subarray(0, at), bytes.subarray(at)]
  if (kind === 0) return Buffer.concat([before, after.subarray(value % 16)])
  if (kind === 1) return Buffer.concat([before, after.subarray(0, value), after])
  const text = bytes.toString('latin1')
  const values = [...text.matchAll(/-?\d[\d.e-]*|"\w*"|true|false|null/g)]
  if (kind === 2 || values.length < 5) return Buffer.concat([before, Buffer.of(value), after.subarray(1)])
  const { index, 0: old } = values[where % values.length]
  return Buffer.from(
    text.slice(0, index) + TOKENS[value % TOKENS.length] + text.slice(index + old.length),
    'latin1',
  )
}

function unlessRefused<Result>(name: string, read: () => Result) {
  try {
    return read()
  } catch (error) {
    if (!(error instanceof UserError)) throw error
    expect(error.message).toMatch(new RegExp(`^${name}: \\S.{10,400}$`, 's'))
  }
}

it.each(Object.entries(SEEDS))(
  'mutations of %s are refused clearly, or open as something that can be saved',
  (name, seed) => {
    const outcomes = { opened: 0, refused: 0 }
    fc.assert(
      fc.property(fc.array(mutation, { minLength: 1, maxLength: 2 }), (mutations) => {
        const bytes = mutations.reduce(mutate, seed)
        if (/mid|jsonl/.test(name)) unlessRefused(name, () => readMidiLog(bytes, name))
        const document = unlessRefused(name, () => readDocument(bytes, name))
        outcomes[document ? 'opened' : 'refused']++
        if (!document || document.kind === 'tuning') return
        const saved = textOf(writeSet(asPlayableSet(document)))
        expect(JSON.parse(textOf(writeSet(openSet(saved))))).toEqual(JSON.parse(saved))
      }),
      { seed: Number(process.env.SEED ?? 7), numRuns: Number(process.env.RUNS ?? 500) },
    )
    expect(Math.min(outcomes.opened, outcomes.refused)).toBeGreaterThan(10)
  },
)
