import { expect, test } from 'vitest'
import { checkNodeVersion } from '../../scripts/setup/npm-packages.js'
import manifest from '../../package.json'

test.each(['20.19.0', '20.20.2', '22.12.0', '23.0.0', '24.1.0', '100.0.0'])('Node %s will do', (version) => {
  expect(() => checkNodeVersion(manifest.engines.node, version)).not.toThrow()
})

// Electron's installer loads an ES module with `require`, which these cannot do.
test.each(['18.20.0', '20.9.0', '20.18.3', '21.7.3', '22.0.0', '22.11.0'])(
  'Node %s is refused',
  (version) => {
    expect(() => checkNodeVersion(manifest.engines.node, version)).toThrow(
      `Knobloop needs Node.js 20.19 or a later 20, or else 22.12 or later. This is ${version}.`,
    )
  },
)
