import { expect, test } from 'vitest'
import { kitWithHit, kitZones } from '../../src/core/model/sound/kit-keys'

const keysOf = (names: string[]) =>
  Object.fromEntries(
    kitZones(names.map((name) => `${name}.wav`)).map(({ file, low }) => [file.slice(0, -4), low]),
  )

test.each([
  { Kick: 36, Snare: 38, Clap: 39, 'Closed Hat': 42, 'Open Hat': 46, Crash: 49, Ride: 51, Rimshot: 37 },
  { '808_BD01': 36, '808_SD': 38, '808_CH': 42, '808_OH': 46, '808_CP': 39, '808_LT': 45, '808_CB': 56 },
  { BassDrum: 36, HiHatOpen: 46, 'hi-hat closed': 42, 'tom hi': 50, 'Chat noir': 37 },
  { 'slice 1': 36, 'slice 2': 37, 'slice 10': 38 },
  { 'kick 1': 36, 'kick 2': 35, 'kick 3': 37 },
])(
  'files go on the keys of the drums that they are named after, and the rest on free ones, %#',
  (expected) => {
    expect(keysOf(Object.keys(expected).reverse())).toEqual(expected)
  },
)

test('a hash in a name is not taken for a drum', () => {
  expect(kitZones(['sounds/boom-1cb22bd0.wav', 'sounds/a-00000000.wav']).map(({ low }) => low)).toEqual([
    36, 37,
  ])
})

test('hi-hats choke each other, also after one is replaced', () => {
  const kit = {
    id: 'kit',
    type: 'sampler',
    zones: kitZones(['kick.wav', 'hat.wav', 'open hat.wav']),
  } as const
  const { zones } = kitWithHit(kit, 46, 'sizzle.wav')
  expect(zones.map(({ file, choke }) => [file, choke])).toEqual([
    ['kick.wav', undefined],
    ['hat.wav', 1],
    ['sizzle.wav', 1],
  ])
})

test('more files than keys are refused', () => {
  const files = Array.from({ length: 93 }, (_, index) => `${index}.wav`)
  expect(kitZones(files.slice(1)).at(-1)!.high).toBe(127)
  expect(() => kitZones(files)).toThrow(/room for 92/)
})
