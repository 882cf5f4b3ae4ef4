import { spawnSync } from 'node:child_process'
import { expect, it } from 'vitest'
import { explainFailure } from '../../scripts/setup/electron-runtime.js'

it('names the missing library when Windows cannot load the installer’s unpacker', () => {
  const refuseAddons = `
    process.dlopen = () => { throw new Error('The specified module could not be found.') }
    import('@electron-internal/extract-zip').catch((error) => console.error(error.stack))`
  const { stderr } = spawnSync(process.execPath, ['-e', refuseAddons], { encoding: 'utf8' })
  const message = explainFailure(stderr, 'win32').join(' ')
  expect(message).toContain('VCRUNTIME140.dll')
  expect(message).not.toMatch(/connection|npm/)
})

it.each([
  ['TypeError: fetch failed\n    at node:internal', /GitHub \(TypeError: fetch failed\).*connection/],
  ['Error: ENOSPC: no space left on device, write', /disk \(Error: ENOSPC/],
])('tells the network from the disk: %s', (stderr, message) => {
  expect(explainFailure(stderr, 'darwin').join(' ')).toMatch(message)
})
