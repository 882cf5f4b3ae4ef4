import { readdirSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { emptySet } from '../../src/core/model/set/set'
import { planPlay } from '../../src/main/cli/live/play-plan'
import { LinkClient } from '../../src/main/live/link/link-client'
import { Wakeup } from '../../src/main/threads/wakeup'
import { LiveClock } from '../../src/main/live/live-clock'

const ROOT = resolve(import.meta.dirname, '../..')

function filesWith(pattern: RegExp, ...folders: string[]) {
  return folders
    .flatMap((folder) =>
      readdirSync(join(ROOT, folder), { recursive: true }).map((file) => `${folder}/${file}`),
    )
    .filter((file) => /\.(ts|js|svelte)$/.test(file) && pattern.test(readFileSync(join(ROOT, file), 'utf8')))
    .map((file) => file.replaceAll('\\', '/'))
}

test('under the tests, the live engine and the command line refuse to turn Link on', () => {
  const thread = new LinkClient(
    new LiveClock(),
    new Wakeup(),
    () => {},
    () => {},
  )
  expect(() => thread.connect({ time: 0, beat: 0, bpm: 120 }, () => {})).toThrow('KNOBLOOP_NO_LINK')
  expect(() => planPlay(emptySet(), { clock: 'link' }, { inputs: [], outputs: [] }, false)).toThrow(
    'KNOBLOOP_NO_LINK',
  )
})

test('only the rig that checks for a network of its own lifts that ban', () => {
  // Imposing it on another program is the one other use.
  const others = filesWith(/KNOBLOOP_NO_LINK(?!: '1')/, 'tests', 'bench', 'scripts').filter(
    (file) => file !== 'tests/live/link-client.test.ts',
  )
  expect(others).toEqual(['tests/system/link/rig.ts'])
})

test('only Link and OSC open UDP sockets, each in one file', () => {
  expect(filesWith(/node:dgram/, 'src')).toEqual([
    'src/main/live/link/sockets.ts',
    'src/main/live/osc/sockets.ts',
  ])
})

test('sharing start and stop without Link is refused', () => {
  expect(() => planPlay(emptySet(), { shareStartStop: true }, { inputs: [], outputs: [] }, false)).toThrow(
    'needs --clock link',
  )
})
