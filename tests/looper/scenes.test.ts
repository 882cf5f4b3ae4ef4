import { describe, expect, test } from 'vitest'
import { commandsOf, actionOf, subjectOf } from '../../src/core/model/contract/actions'
import { launch as launchClip, playingSlots, rising, slotOf, tune } from './clips'
import { barsHeard, note, on, onsets, perform, reopened, twoLoops, update } from './playing'

const launch = (scene) => ({ type: 'scene.launch', scene })
const SCENES = [[1, 2], [2], [1], []].map((slots, index) => ({ name: 'ABCD'[index], slots }))

/** In the third of four scenes, from 18 s. */
async function inThird() {
  const sim = await twoLoops()
  sim.engine.updateSet({ scenes: SCENES })
  perform(sim, [[17, launch(3)]]).until(18.5)
  return sim
}

function press({ engine }, action) {
  const subject = subjectOf(engine.set, engine.sceneStatus)
  for (const command of commandsOf(actionOf({ kind: 'global', action }), subject)) engine.command(command)
}

describe('the present scene', () => {
  test.each([
    ['nextScene', 4],
    ['previousScene', 2],
  ])('is shown as changed when one more slot is started, and %s counts from it', async (action, pending) => {
    const sim = await inThird()
    for (const each of [sim, await reopened(sim)]) {
      expect(each.engine.live.scenes).toMatchObject({ current: 3, changed: false, pending: null })
      perform(each, [[19, on('slot.play', 2)]]).until(21.5)
      expect(each.engine.live.scenes).toMatchObject({ current: 3, changed: true, pending: null })
      press(each, action)
      expect(each.engine.live.scenes).toMatchObject({ current: 3, changed: true, pending })
      each.until(24)
      expect(each.engine.live.scenes).toMatchObject({ current: pending, changed: false, pending: null })
    }
  })

  test.each([
    ['the slot is stopped again', on('slot.stop', 2)],
    ['it is launched again', launch(3)],
    ['it is stored', { type: 'scene.store', scene: 3 }],
  ])('is no longer changed once %s', async (_, command) => {
    const sim = perform(await inThird(), [
      [19, on('slot.play', 2)],
      [21, command],
    ])
    sim.until(22.1)
    expect(sim.engine.live.scenes).toMatchObject({ current: 3, changed: false, pending: null })
  })

  test('is not changed by the one that waits for its bar, or by a one-shot that plays out', async () => {
    const sim = perform(await inThird(), [
      [19, update({ direction: 'oneShot' }, 2)],
      [19, launch(1)],
      [19, { type: 'scene.rename', scene: 1, name: 'Verse' }],
    ])
    expect(sim.engine.live.scenes).toMatchObject({ current: 3, changed: false, pending: 1 })
    sim.until(30)
    expect([sim.phase(2), sim.engine.live.scenes]).toMatchObject([
      'stopped',
      { current: 1, changed: false, pending: null },
    ])
  })

  test('keeps its identity when another is deleted, and that is undone', async () => {
    const sim = perform(await inThird(), [[19, on('slot.play', 2)]])
    const after = (command) => perform(sim, [[19, command]]).engine.live.scenes.current
    expect([after({ type: 'scene.delete', scene: 1 }), after('undo')]).toEqual([2, 3])
  })
})

describe('a scene that is launched after the bar line', () => {
  test.each([0.005, 0.03, 0.1, 0.125])(
    'by %f s comes at once and in place, with its downbeat',
    async (late) => {
      const sim = perform(await inThird(), [[20 + late, launch(2)]])
      expect(onsets(sim.heard(19, 25, 'slot 2'))).toEqual([20 + late, 22, 24])
      expect(sim.heard(20.001, 25, 'slot 1').map(([, message]) => message[0])).toEqual(['8'])
      expect(sim.engine.live.scenes).toMatchObject({ current: 2, changed: false, pending: null })
    },
  )

  test('takes its stored place against a slot that carries on', async () => {
    const sim = perform(await twoLoops(), [
      [17, 'scene.add'],
      [17, on('slot.stop', 2)],
      [20.1, launch(1)],
    ])
    expect(sim.engine.live.scenes.pending).toBeNull()
    expect(barsHeard(sim, 21, 25)).toEqual(['4 4', '1 1'])
  })

  test('by more than a quarter of a beat waits for the next', async () => {
    const sim = perform(await inThird(), [[20.13, launch(2)]])
    expect(onsets(sim.heard(19, 25, 'slot 2'))).toEqual([22, 24])
  })
})

describe('a slot that is armed for another clip', () => {
  const scenes = [
    { name: 'Swap', slots: [1], clips: [2] },
    { name: 'Silence', slots: [] },
    { name: 'Same', slots: [1] },
  ]
  const playing = (settings = {}) =>
    playingSlots([slotOf([rising(0x30), rising(0x40)], settings)], { scenes })
  const arm = launchClip(3)

  test.each([
    ['swaps', 1, '2:40 4:41'],
    ['stops', 2, ''],
    ['carries on', 3, '2:31 4:32'],
  ])('%s with a scene, whichever was pressed first, and then records', async (_, scene, heard) => {
    for (const [first, second] of [
      [arm, launch(scene)],
      [launch(scene), arm],
    ]) {
      const sim = perform(await playing(), [
        [0.5, first],
        [1, second],
      ])
      sim.until(5)
      expect([tune(sim, 1, 5), sim.phase(1)]).toEqual([heard, 'armed'])
      perform(sim, [...note(6, 0.2), [7.9, arm]]).until(11)
      expect([tune(sim, 7, 11), sim.engine.set.slots[0].clip]).toEqual(['8:3C 10:3C', 3])
    }
  })

  test('starts with a scene, and plays on when the take is called off', async () => {
    const sim = perform(await playing({ playing: false }), [
      [0.5, arm],
      [1, launch(1)],
      [3, arm],
    ])
    sim.until(5)
    expect([tune(sim, 0, 5), sim.phase(1)]).toEqual(['2:40 4:41', 'playing'])
  })

  test.each([1.95, 2, 2.05])('keeps a take that begins at %s s, about the scene’s line', async (time) => {
    const sim = perform(await playing(), [[0.5, arm], [1, launch(1)], ...note(time, 0.2), [3.9, arm]])
    sim.until(5)
    expect(tune(sim, 3, 5)).toBe(`${time + 2}:3C`)
  })
})
