import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { writeSet } from '../../src/core/formats/native/set-file'
import { convert } from '../../src/main/cli/convert'
import { readDocumentFile } from '../../src/main/files/read-file'
import { notes, patternOf, setWith } from '../desktop/sets'

test('a set whose slots are all stopped plays into a MIDI file, and stays stopped as a set', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'knobloop-convert-'))
  const messages = vi.spyOn(process.stderr, 'write').mockReturnValue(true)
  onTestFinished(() => {
    messages.mockRestore()
    rmSync(folder, { recursive: true })
  })
  const file = join(folder, 'stopped.knobloop')
  const set = setWith([{ pattern: patternOf(2, notes(4, 2)), playing: false }])
  writeFileSync(file, [...writeSet(set)].join(''))
  async function converted(name: string) {
    await convert(file, join(folder, name), {})
    return readDocumentFile(join(folder, name))
  }

  expect(await converted('out.mid')).toMatchObject({
    pattern: { lanes: [{ pitches: Float64Array.of(60, 61, 62, 63) }] },
  })
  expect(await converted('out.knobloop')).toMatchObject({ set: { slots: set.slots } })
})
