// Renders the README and docs/ to the pages that Help opens. They keep their places, so relative links still hold.
import { Marked } from 'marked'
import { gfmHeadingId } from 'marked-gfm-heading-id'
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join, posix } from 'node:path'

const HOME = 'README.md'

const htmlPath = (link: string): string => link.replace(/\.md(?=#|$)/, '.html')
const source = (page: string): string => readFileSync(page, 'utf8')

/** The pages with their titles, in the order of the README's table. */
function contents(): [page: string, title: string][] {
  const rows = [...source(HOME).matchAll(/^\| \[(.+?)\]\((docs\/.+?)\)/gm)]
  return [[HOME, 'Knobloop'], ...rows.map(([, title, page]): [string, string] => [page!, title!])]
}

function renderBody(page: string): string {
  return new Marked(gfmHeadingId(), {
    renderer: {
      link({ href, tokens }) {
        const text = this.parser.parseInline(tokens)
        if (href.startsWith('https://')) return `<a href="${href}">${text}</a>`
        // Other files of the repository are not installed.
        return /^#|\.md(#|$)/.test(href) ? `<a href="${htmlPath(href)}">${text}</a>` : text
      },
    },
  }).parse(source(page), { async: false })
}

function renderPage(page: string): string {
  const linkTo = (path: string): string => posix.relative(posix.dirname(page), htmlPath(path))
  const links = contents().map(
    ([other, title]) =>
      `<a href="${linkTo(other)}"${other === page ? ' aria-current="page"' : ''}>${title}</a>`,
  )
  return `<!doctype html>
<html lang="en-GB">
<meta charset="utf-8">
<title>${/^# (.+)/.exec(source(page))![1]} – Knobloop manual</title>
<link rel="stylesheet" href="${linkTo('manual.css')}">
<nav aria-label="Pages">${links.join('\n')}</nav>
<main>${renderBody(page)}</main>
</html>
`
}

/** Run from the project's root. */
export function buildManual(folder = 'out/manual'): void {
  const pages = readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []))
  rmSync(folder, { recursive: true, force: true })
  mkdirSync(join(folder, 'docs'), { recursive: true })
  for (const page of [HOME, ...pages]) writeFileSync(join(folder, htmlPath(page)), renderPage(page))
  cpSync('docs/pictures', join(folder, 'docs/pictures'), { recursive: true })
  cpSync('scripts/manual/manual.css', join(folder, 'manual.css'))
}
