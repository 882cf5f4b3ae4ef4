// Runs: foreground
import { expect } from '@playwright/test'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { test } from '../desktop/rig'

const clip = (name: string, pitch: number) => ({
  name,
  pattern: {
    unit: 'beats',
    length: 4,
    lanes: [{ kind: 'notes', times: [0], durations: [1], pitches: [pitch] }],
  },
})

test('the library fills a cell, and a program from before clips gets each pattern that takes over', async ({
  start,
  folder,
}) => {
  const file = join(folder, 'Clips.knobloop')
  const slots = [{ name: 'Bass', clips: [clip('Roots', 36), clip('Walk', 43)] }]
  writeFileSync(file, JSON.stringify({ format: 'knobloop-set', version: 3, slots }))
  const driver = await start({ args: [file] })
  const { page } = driver
  await page.evaluate(`void knobloop.connect(({ update }) => {
    const pattern = update?.set?.slots?.[0]?.pattern
    if (pattern) window.lanesSent = pattern.lanes.length
  })`)
  await driver.command({ type: 'clip.launch', slot: 1, clip: 2 })
  await expect.poll(() => page.evaluate('window.lanesSent')).toBe(1)

  const id = await page.evaluate<string>(
    'knobloop.library().then(({ builtIn }) => builtIn.find((each) => !each.isGesture).id)',
  )
  await driver.request({ type: 'loadFromLibrary', id, slot: 1, clip: 5 })
  await expect
    .poll(() =>
      driver.read(({ set: { slots, selectedClip } }) => [
        slots[0]!.name,
        slots[0]!.clip,
        Object.keys(slots[0]!.otherClips),
        selectedClip,
      ]),
    )
    .toEqual(['Bass', 2, ['1', '5'], 5])
})
