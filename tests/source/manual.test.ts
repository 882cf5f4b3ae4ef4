import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { buildManual } from '../../scripts/manual/build'

const folder = mkdtempSync(join(tmpdir(), 'knobloop-manual-'))
buildManual(folder)
afterAll(() => rmSync(folder, { recursive: true }))

const read = (path: string) => readFileSync(join(folder, path), 'utf8')
const pages = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((path) =>
  path.endsWith('.html'),
)

test('every link, heading and picture that a page points to is in the manual', () => {
  const links = pages.flatMap((page) =>
    [...read(page).matchAll(/<[^>]+ (?:href|src)="(?!https:)([^"#]*)(?:#([^"]+))?"/g)].map(
      ([, path, heading]) => ({ page, target: path ? join(dirname(page), path) : page, heading }),
    ),
  )
  expect(links.filter(({ heading }) => heading).length).toBeGreaterThan(30)
  const broken = links.filter(
    ({ target, heading }) =>
      !existsSync(join(folder, target)) || (heading && !read(target).includes(`id="${heading}"`)),
  )
  expect(broken).toEqual([])
})

test('every page is in the list of pages, and needs no script and no network', () => {
  expect(pages).toContain(join('docs', 'guide.html'))
  expect(pages.filter((page) => !read(page).includes('aria-current="page"'))).toEqual([])
  expect(pages.filter((page) => /<script|src="https?:/.test(read(page)))).toEqual([])
})

test('every picture is shown, and is under 2 MB', () => {
  const text = pages.map(read).join()
  for (const name of readdirSync(join(folder, 'docs/pictures'))) {
    expect(text.includes(`pictures/${name}"`), name).toBe(true)
    expect(statSync(join(folder, 'docs/pictures', name)).size, name).toBeLessThan(2e6)
  }
})
