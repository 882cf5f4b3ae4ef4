import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterEach, beforeEach, describe, expect, test } from 'vitest'
import { SettingsFile } from '../../src/main/app/settings'
import { placeWindow } from '../../src/main/app/window-place'

let folder: string
let file: string

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'knobloop-settings-'))
  file = join(folder, 'settings.json')
})
afterEach(() => rmSync(folder, { recursive: true }))

describe('settings', () => {
  test('no file is a first launch', () => {
    expect(new SettingsFile(file)).toMatchObject({ damage: undefined, current: { lastSet: null, rig: null } })
  })

  test('changes come back in the next run, and a preference that is left out stays', async () => {
    const settings = new SettingsFile(file)
    settings.updatePreferences({ theme: 'light' })
    settings.updatePreferences({ audioBuffer: 256, theme: undefined })
    await settings.flush()
    expect(new SettingsFile(file).current.preferences).toMatchObject({ theme: 'light', audioBuffer: 256 })
  })

  // Frozen, as the release that wrote sets of that version saved them.
  test.each([1, 2, 3])('the sample from version %i opens with every value', (version) => {
    const sample = join(import.meta.dirname, `version-${version}.settings`)
    const current = JSON.parse(readFileSync(sample, 'utf8'))
    expect(new SettingsFile(sample)).toMatchObject({ damage: undefined, current })
  })

  test.each([
    ['{"presets": [{"type": "bass", "name": "Mine"},]}', /broken at line 1/],
    ['{"presets": [{"type": "Bass", "name": "Mine"}]}', /left out: presets\[0\]/],
    [Buffer.from('{"presets": [{"type": "bass", "name": "Café"}]}', 'latin1'), /not UTF-8/],
  ])('what cannot be read is named, and outlasts the next write: %#', async (text, cause) => {
    writeFileSync(file, text)
    const settings = new SettingsFile(file)
    expect(settings.damage).toMatch(cause)
    settings.updatePreferences({ theme: 'light' })
    await settings.flush()
    expect(readFileSync(`${file}.unread`)).toEqual(Buffer.from(text))
    expect(new SettingsFile(file).damage).toBeUndefined()
  })

  test('a preset that cannot be read does not cost the others', () => {
    const mine = { type: 'bass', name: 'Mine', values: { cutoff: 300 } }
    writeFileSync(file, JSON.stringify({ presets: [{ type: 'organ' }, mine, 7] }))
    expect(new SettingsFile(file).current.presets).toEqual([mine])
  })

  test('ports that were chosen before the grid of clips keep their pads as they were', () => {
    const clipGrid = (midi) => {
      writeFileSync(file, JSON.stringify({ rig: { midi, mappings: [] } }))
      return new SettingsFile(file).current.rig.midi.clipGrid
    }
    expect([clipGrid({ autoAssign: true }), clipGrid({ clipGrid: true })]).toEqual([false, true])
  })

  test('recent files are the last ten, newest first, each once', async () => {
    const settings = new SettingsFile(file)
    for (const number of [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 5]) settings.addRecentFile(`/${number}`)
    await settings.flush()
    expect(settings.current.recentFiles).toEqual(
      [5, 11, 10, 9, 8, 7, 6, 4, 3, 2].map((number) => `/${number}`),
    )
  })

  test.each(['', '{"preferences": {"the', '\0\0\0\0', 'null', '[]', '42'])(
    '%j gives the defaults',
    (text) => {
      writeFileSync(file, text)
      expect(new SettingsFile(file)).toMatchObject({
        damage: expect.stringContaining('could not be read'),
        current: { lastSet: 'demo', preferences: { theme: 'dark' }, recentFiles: [] },
      })
    },
  )

  test('a bad value costs only its own setting, and a byte-order mark nothing', () => {
    const stored = {
      window: { bounds: { x: 1e99 } },
      recentFiles: ['/a'],
      rig: 3,
      preferences: { theme: 'light' },
    }
    writeFileSync(file, `\uFEFF${JSON.stringify(stored)}`)
    expect(new SettingsFile(file).current).toMatchObject({
      window: null,
      rig: null,
      recentFiles: ['/a'],
      preferences: { theme: 'light', hintsDismissed: false },
    })
  })

  test.each([undefined, { on: true, port: 'any' }])('OSC is off where its settings are %j', (osc) => {
    const released = { theme: 'light', audioDevice: 'a', audioBuffer: 256, hintsDismissed: true }
    writeFileSync(file, JSON.stringify({ preferences: { ...released, osc } }))
    expect(new SettingsFile(file).current.preferences).toEqual({
      ...released,
      osc: { on: false, network: false, port: 10111, sendTo: '' },
    })
  })

  test('a file that cannot be written is reported once', async () => {
    mkdirSync(file)
    const settings = new SettingsFile(file)
    const causes: string[] = []
    settings.writeFailed.listen((cause) => causes.push(cause))
    for (const theme of ['light', 'dark'] as const) {
      settings.updatePreferences({ theme })
      await settings.flush()
    }
    expect(causes).toEqual([expect.stringContaining('It is a folder')])
  })
})

describe('the window’s place', () => {
  const laptop = { x: 0, y: 0, width: 1440, height: 900 }
  const monitor = { x: 1440, y: 0, width: 1920, height: 1080 }
  const onMonitor = { x: 1500, y: 20, width: 1800, height: 1000 }

  test('is kept while its screen is there', () => {
    expect(placeWindow(onMonitor, [laptop, monitor])).toEqual(onMonitor)
  })

  test('moves and shrinks on to the main screen when its own has gone', () => {
    expect(placeWindow(onMonitor, [laptop])).toEqual(laptop)
  })

  test('is never under the minimum, or with its title bar off the screen', () => {
    const place = placeWindow({ x: 100, y: -50, width: 10, height: 200 }, [laptop])
    expect(place).toEqual({ x: 100, y: 0, width: 1024, height: 640 })
  })

  test('fits a 1080p screen at 150 %', () => {
    const area = { x: 0, y: 0, width: 1280, height: 650 }
    expect(placeWindow(null, [area])).toEqual(area)
  })
})
