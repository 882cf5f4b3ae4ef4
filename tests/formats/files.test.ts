import { execFileSync, spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterEach, beforeEach, describe, expect, it } from 'vitest'
import { LIMITS } from '../../src/core/util/limits'
import { previousVersionPath, writeAtomically } from '../../src/main/files/atomic-write'
import { readDocumentFile } from '../../src/main/files/read-file'

const onWindows = process.platform === 'win32'
let folder: string
let path: string
const read = (file = path) => fs.readFileSync(file, 'utf8')

beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), 'knobloop-files-'))
  path = join(folder, 'Café set.knobloop')
  fs.writeFileSync(path, 'old')
})
afterEach(() => fs.rmSync(folder, { recursive: true }))

describe('writing', () => {
  it('keeps the old file in place until the new one is whole, then as the previous version', async () => {
    function* chunks() {
      yield 'né'
      expect(read()).toBe('old')
      yield Buffer.from('w')
    }
    await writeAtomically(path, chunks(), { keepPrevious: true })
    expect([read(), read(previousVersionPath(path))]).toEqual(['néw', 'old'])
    await writeAtomically(path, ['newer'], { keepPrevious: true })
    expect([read(previousVersionPath(path)), fs.readdirSync(folder).length]).toEqual(['néw', 2])
  })

  it('words a full disk, and leaves only the old file', async () => {
    const full = Object.assign(new Error('ENOSPC'), { code: 'ENOSPC', syscall: 'write' })
    const write = writeAtomically(path, (handle) => handle.write('half').then(() => Promise.reject(full)), {
      keepPrevious: true,
    })
    await expect(write).rejects.toThrow(`${path} was not written. The disk is full.`)
    expect([read(), fs.readdirSync(folder).length]).toEqual(['old', 1])
  })

  it('passes a cancellation on as it is', async () => {
    const { reason } = AbortSignal.abort()
    await expect(writeAtomically(path, () => Promise.reject(reason))).rejects.toBe(reason)
  })

  it('refuses a missing folder, a folder and a read-only file', async () => {
    await expect(writeAtomically(join(folder, 'no', 'a'), [''])).rejects.toThrow('folder does not exist')
    await expect(writeAtomically(folder, [''])).rejects.toThrow('is a folder')
    fs.chmodSync(path, 0o444)
    await expect(writeAtomically(path, [''])).rejects.toThrow('read-only')
  })

  it.skipIf(onWindows)(
    'writes through a link, keeps permissions, and takes the longest of names',
    async () => {
      const link = join(folder, 'é'.repeat(127))
      fs.chmodSync(path, 0o600)
      await writeAtomically(link, ['long'])
      fs.rmSync(link)
      fs.symlinkSync(path, link)
      await writeAtomically(link, ['new'])
      expect([read(), fs.lstatSync(link).isSymbolicLink(), fs.statSync(path).mode & 0o777]).toEqual([
        'new',
        true,
        0o600,
      ])
    },
  )

  it('clears away what a killed writer left, but not what a running one has', async () => {
    const temporary = (pid: number) => `.Café set.knobloop.${pid}-0123abcd.tmp`
    for (const pid of [spawnSync(process.execPath, ['-v']).pid, process.pid])
      fs.writeFileSync(join(folder, temporary(pid)), '')
    await writeAtomically(path, ['new'])
    expect(fs.readdirSync(folder).sort()).toEqual([temporary(process.pid), 'Café set.knobloop'])
  })
})

describe('reading', () => {
  it('names a missing file, a folder and a file past the limit', async () => {
    await expect(readDocumentFile(`${path}x`)).rejects.toThrow(`${path}x: There is no such file`)
    await expect(readDocumentFile(folder)).rejects.toThrow('is a folder')
    fs.truncateSync(path, LIMITS.fileBytes + 1)
    await expect(readDocumentFile(path)).rejects.toThrow('256 MB')
  })

  it.skipIf(onWindows)('neither waits for a pipe nor replaces one', async () => {
    const pipe = join(folder, 'pipe')
    execFileSync('mkfifo', [pipe])
    await expect(readDocumentFile(pipe)).rejects.toThrow('a pipe or a device')
    await expect(writeAtomically(pipe, [''])).rejects.toThrow('a pipe or a device')
  })
})
