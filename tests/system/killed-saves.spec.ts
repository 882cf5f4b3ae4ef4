// Runs: background
import { expect } from '@playwright/test'
import fc from 'fast-check'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { serialize } from 'node:v8'
import { build } from 'vite'
import { writeSet } from '../../src/core/formats/native/set-file'
import { readSetFile, saveSetFile, test } from '../desktop/rig'
import { longTake, setWith } from '../desktop/sets'
import { ROOT } from '../support/app'

const KILLS = 200

test(`${KILLS} seeded kills during saves leave no unreadable set`, async ({ folder }) => {
  const sets = [setWith([longTake(2000)], { name: 'Long' }), setWith([longTake(500)], { name: 'Short' })]
  const setsFile = join(folder, 'sets')
  writeFileSync(setsFile, serialize(sets.map((set) => [...writeSet(set)])))
  const saver = join(folder, 'saver.mjs')
  await build({
    configFile: false,
    logLevel: 'warn',
    build: {
      ssr: join(ROOT, 'tests/desktop/saving-process.ts'),
      outDir: folder,
      emptyOutDir: false,
      rollupOptions: { output: { entryFileNames: basename(saver) } },
    },
  })
  const delays = fc.sample(fc.noBias(fc.integer({ min: 0, max: 25 })), { seed: 7, numRuns: KILLS })
  const seen = new Set<string>()
  let caughtWriting = 0

  async function killRepeatedly(path: string) {
    for (let delay = delays.pop(); delay !== undefined; delay = delays.pop()) {
      const child = spawn(process.execPath, [saver, setsFile, path], { stdio: ['ignore', 'pipe', 'inherit'] })
      const exited = once(child, 'exit')
      await Promise.race([once(child.stdout, 'data'), exited])
      await sleep(delay)
      child.kill('SIGKILL')
      expect(await exited).toEqual([null, 'SIGKILL'])

      for (const file of existsSync(`${path}.bak`) ? [path, `${path}.bak`] : [path]) {
        const version = versions.find(({ bytes }) => bytes.equals(readFileSync(file)))
        expect(version?.name, `${basename(file)} after ${delay} ms`).toBeDefined()
        seen.add(version!.name)
      }
      if (readdirSync(folder).some((name) => name.includes(`.${child.pid}-`))) caughtWriting++
    }
  }

  const paths = sets.map((set) => saveSetFile(folder, `${set.name}.knobloop`, set))
  const versions = paths.map((path) => ({ bytes: readFileSync(path), name: readSetFile(path).name }))
  await Promise.all(paths.map(killRepeatedly))
  expect(seen).toEqual(new Set(['Long', 'Short']))
  expect(caughtWriting).toBeGreaterThan(KILLS / 4)
})
