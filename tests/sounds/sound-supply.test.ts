import { setImmediate as settled } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { zonesOfRecording } from '../../src/core/model/sound/sampled'
import { ownSound, type SoundRequest } from '../../src/core/model/sound/sound-finder'
import { SoundShelf } from '../../src/core/sound/sound-shelf'
import { SoundSupply } from '../../src/renderer/audio/sound-supply'

const preset = (program: number) => ownSound({ id: 'piano', type: 'soundFont', bank: 0, program })

/** A page and its worklet. Each sound claims to take `megabytes`, and has its load's number for a sample rate. */
function rig(megabytes = 1) {
  const loads: number[] = []
  const missing = new Set<number>()
  const problems = new Map<string, string | undefined>()
  const supply = new SoundSupply(
    async ({ program }) => {
      const sampleRate = loads.push(program)
      if (missing.has(program)) return { problem: { file: 'a.sf2', text: 'Missing' } }
      const frames = { buffer: { byteLength: megabytes * 2 ** 20 } } as Float32Array
      return {
        sound: { zones: zonesOfRecording({ channels: [frames], sampleRate }) },
        summary: { preset: '', samples: [] },
      }
    },
    (key, status) => problems.set(key, status?.problem?.text),
  )
  function startWorklet() {
    const shelf = new SoundShelf((request) => void supply.ask(request))
    supply.giveTo({
      putSound: (...args) => shelf.put(...args),
      removeSound: (request) => shelf.remove(request),
    })
    return ({ settings, bank, program }: SoundRequest) =>
      shelf.find(settings, bank, program)?.zones.map(({ sample }) => sample.sampleRate)
  }
  return { supply, loads, missing, problems, startWorklet }
}

test('each sound is loaded once, whether the worklet starts before or after, and again for a new worklet', async () => {
  const { supply, loads, startWorklet } = rig()
  supply.want([preset(1), preset(2), preset(1)])
  await settled()
  const find = startWorklet()
  supply.want([preset(1), preset(2), preset(3)])
  await settled()
  expect([loads, find(preset(1)), find(preset(3))]).toEqual([[1, 2, 3], [1], [3]])
  const findAgain = startWorklet()
  await settled()
  expect([findAgain(preset(1)), findAgain(preset(3))]).toEqual([[4], [6]])
})

test('a sound that a note needs goes ahead of those that wait', async () => {
  const { supply, loads, startWorklet } = rig()
  const find = startWorklet()
  supply.want([preset(1), preset(2)])
  expect(find(preset(9))).toBeUndefined()
  await settled()
  expect([loads, find(preset(9))]).toEqual([[9, 1, 2], [1]])
})

test('a missing sound is silent, and is not tried again until it may be back', async () => {
  const { supply, loads, missing, startWorklet } = rig()
  missing.add(1)
  const find = startWorklet()
  for (let times = 0; times < 2; times++) {
    supply.want([preset(1), preset(2)])
    await settled()
  }
  expect([loads, find(preset(1))]).toEqual([[1, 2], []])
  missing.clear()
  supply.reload((_, status) => status?.problem !== undefined)
  await settled()
  expect([loads, find(preset(1))]).toEqual([[1, 2, 1], [3]])
})

test('a sound that was on its way when another set was opened is not used', async () => {
  const { supply, startWorklet } = rig()
  const find = startWorklet()
  supply.want([preset(1)])
  queueMicrotask(() => supply.reload(() => true))
  await settled()
  expect(find(preset(1))).toEqual([2])
})

test('browsing keeps only the latest sounds, and a set’s own cannot take all the memory', async () => {
  const { supply, problems, startWorklet } = rig(100)
  const find = startWorklet()
  for (let program = 0; program < 10; program++) {
    supply.want([preset(program)])
    await settled()
  }
  expect([find(preset(8)), find(preset(0))]).toEqual([[9], undefined])
  await settled()
  supply.want(Array.from({ length: 22 }, (_, index) => preset(50 + index)))
  await settled()
  expect([...problems.values()].filter(Boolean)).toEqual(
    Array(2).fill(expect.stringMatching(/more than 2 GB/)),
  )
})
