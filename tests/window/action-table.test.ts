import { expect, test, vi } from 'vitest'
import { describeTarget } from '../../src/core/midi/mapping/labels'
import { ALL_ACTIONS } from '../../src/core/model/contract/actions'
import { commandSchema } from '../../src/core/model/contract/commands'
import { GLOBAL_ACTIONS, mappingTargetSchema, SLOT_ACTIONS } from '../../src/core/model/set/mapping'
import { BUILT_IN_ONLY } from '../../src/core/model/sound/instruments'
import { AppMenu } from '../../src/main/app/menu'
import { keySheet, shortcutFor, slotMenu } from '../../src/renderer/keys/action-lists'
import { targetGroups } from '../../src/renderer/midi/target-groups'
import { mapping, simulateRig } from '../midi/rig'

// Two rows that the product does not have. Nothing but the table is told of them.
vi.mock('../../src/core/model/set/action-table', async (original) => {
  const table = await original<typeof import('../../src/core/model/set/action-table')>()
  Object.assign(table.ACTIONS.slot, {
    seam: {
      label: 'Close the seam',
      key: 'Alt+F9',
      menu: ['editSlot', 'seam', 'Close Seam', 'Ctrl+F9'],
      slotMenu: 'arrange',
      command: ({ slot, settings }) => ({
        type: 'slot.update',
        slot,
        settings: { closeSeam: !settings.closeSeam },
      }),
      light: ({ settings }) => settings.closeSeam,
    },
    takeLength: {
      label: 'Length of a take',
      value: {
        range: { min: 0, max: 16, stepped: true },
        get: ({ settings }) => settings.fixedLength,
        set: ({ slot }, fixedLength, gesture) => ({
          type: 'slot.update',
          slot,
          settings: { fixedLength },
          gesture,
        }),
      },
    },
  })
  return table
})
const electron = vi.hoisted(() => ({
  app: { setAboutPanelOptions() {}, getVersion: () => '' },
  Menu: { buildFromTemplate: (template) => template, setApplicationMenu: vi.fn() },
}))
vi.mock('electron', () => electron)
vi.mock('../../src/main/app/resources', () => ({ listExamples: async () => [] }))
vi.mock('../../src/main/app/opening', () => ({}))

const SEAM = { kind: 'slot', action: 'seam', slot: 2 }

async function menuItems(engine) {
  const settings = { current: { recentFiles: [], preferences: {} }, changed: { listen() {} } }
  await new AppMenu({ engine, settings }, async () => {}).install()
  return electron.Menu.setApplicationMenu.mock.lastCall[0].flatMap(({ submenu }) => submenu ?? [])
}

test('a new row can be learned, pressed and lit', async () => {
  const rig = await simulateRig()
  expect(targetGroups(rig.engine.set, [], { ...SEAM, action: 'mute' })[0].options).toContainEqual(
    expect.objectContaining({ label: 'Close the seam', target: SEAM }),
  )
  rig.command(commandSchema.parse({ type: 'midi.learn', targets: [SEAM] }))
  rig.play('90 24 7F, 80 24 00', 0.1)
  const [learned] = rig.engine.set.mappings
  expect(describeTarget(learned.target, BUILT_IN_ONLY)).toBe('Slot 2 · Close the seam')
  rig.command({ type: 'midi.setMapping', index: 0, mapping: { ...learned, feedbackPort: 'Box' } })
  rig.command({ type: 'transport.play' })
  rig.wait(0.2)
  rig.play('90 24 7F, 80 24 00', 0.2)
  expect(rig.engine.slot(2).settings.closeSeam).toBe(true)
  expect(rig.take('Box')).toEqual(['90 24 00', '90 24 7F'])
})

test('a new row with a value is turned, and one turn is one step to undo', async () => {
  const rig = await simulateRig({
    mappings: [mapping({ kind: 'slot', action: 'takeLength', slot: null }, { encoding: 'offset' })],
  })
  rig.play('B0 10 43, B0 10 41', 0.1)
  expect(rig.engine.slot(1).settings.fixedLength).toBe(4)
  rig.command({ type: 'undo' })
  expect(rig.engine.slot(1).settings.fixedLength).toBe(0)
})

test('a new row has its shortcut, its lines in the key sheet and its items in both menus', async () => {
  expect(shortcutFor('Alt+F9')?.action.id).toBe('seam')
  expect(keySheet()['The selected slot']).toContainEqual(['Alt+F9', 'Close the seam'])
  expect(keySheet()['Also while typing']).toContainEqual(['Ctrl+F9', 'Close the seam'])
  expect(slotMenu()[0].map(({ label }) => label)).toContain('Close the seam')
  const { engine } = await simulateRig()
  const item = (await menuItems(engine)).find(({ id }) => id === 'seam')
  expect(item).toMatchObject({ label: 'Close Seam', accelerator: 'CmdOrCtrl+F9' })
  item.click()
  expect(engine.slot(1).settings.closeSeam).toBe(true)
})

test('every menu row is placed once, and no key or window command is shared', async () => {
  const placed = (await menuItems({})).map(({ id }) => id)
  for (const { menu } of ALL_ACTIONS.filter(({ menu }) => menu))
    expect(placed.filter((id) => id === menu[1])).toHaveLength(1)
  const chords = ALL_ACTIONS.flatMap(({ key, menu }) => [...new Set(key?.split(' ')).add(menu?.[3])])
  const windowIds = ALL_ACTIONS.filter(({ window }) => window).map(({ id }) => id)
  for (const names of [chords.filter(Boolean), windowIds]) expect(names).toEqual([...new Set(names)])
})

test('the ids that saved sets use stay, and an action of the window cannot be mapped', () => {
  const slot = `cycle footswitch record overdub holdOverdub toggle play stop clear capture mute solo select reverse
    double halve duplicate setTempo speed`
  const global = `togglePlay play stop tap tempo metronome undo redo panic nextSlot previousSlot stopSlots nextScene
    previousScene addScene runScript stopScript recordPerformance`
  expect(SLOT_ACTIONS).toEqual(expect.arrayContaining(slot.split(/\s+/)))
  expect(GLOBAL_ACTIONS).toEqual(expect.arrayContaining(global.split(/\s+/)))
  expect(mappingTargetSchema.safeParse({ ...SEAM, action: 'rename' }).success).toBe(false)
})
