// Runs: background
import { expect, test } from '@playwright/test'
import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from '../support/app'

function examples(page: string, language: string) {
  const text = readFileSync(join(ROOT, 'docs', page), 'utf8')
  const blocks = [...text.matchAll(new RegExp(`\`\`\`${language}\\s([^]*?)\`\`\``, 'g'))].map(
    (match) => match[1],
  )
  expect(blocks.length).toBeGreaterThan(1)
  return blocks
}

function run(args: string[]) {
  const cwd = test.info().outputPath()
  const result = spawnSync(process.execPath, [join(ROOT, 'out/main/cli.js'), ...args], {
    cwd,
    encoding: 'utf8',
  })
  expect(result.status, `${args.join(' ')}\n${result.stderr}`).toBe(0)
  return result.stdout + result.stderr
}

test('the commands in the manual work', () => {
  mkdirSync(test.info().outputPath('resources'))
  cpSync(join(ROOT, 'resources/demo.knobloop'), test.info().outputPath('resources/demo.knobloop'))
  for (const line of examples('command-line.md', 'sh').join('').trim().split('\n'))
    expect(run(line.trim().split(' ').slice(1))).toMatch(/^Wrote |^{"time":0,/m)
})

test('the files in the manual play', () => {
  for (const example of examples('files.md', 'json')) {
    writeFileSync(test.info().outputPath('example'), example)
    expect(run(['events', 'example'])).toContain('"from":"slot 1"')
  }
})
