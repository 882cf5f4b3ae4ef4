import { protocol } from 'electron'
import { join } from 'node:path'
import { RESOURCES } from './resources'

const SCHEME = 'knobloop'
const PAGE_ROOT = `${SCHEME}://app/`
export const PAGE_URL = `${PAGE_ROOT}index.html`

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  // The worklet compiles WebAssembly, and CodeMirror writes style elements.
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "font-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ')

/** Chromium's code for it. */
const FILE_NOT_FOUND = -6

/** The build's own files have plain names, so nothing that could leave their folder gets through. */
const BUILT_FILE = /^\/(assets\/)?[\w-][\w.-]*$/

export function isOwnPage(url: string | undefined): boolean {
  return url?.startsWith(PAGE_ROOT) ?? false
}

/** Has to be called before the app is ready. Unlike `file:`, this scheme can carry a policy and reaches no other file. */
export function registerPageScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, codeCache: true } },
  ])
}

export function servePage(): void {
  // The newer `protocol.handle` loads Node's whole fetch library, which holds up the first frame.
  protocol.registerFileProtocol(SCHEME, ({ url }, respond) => {
    const { pathname } = new URL(url)
    if (!isOwnPage(url) || !BUILT_FILE.test(pathname)) return respond({ error: FILE_NOT_FOUND })
    respond({
      path: join(RESOURCES.page, pathname),
      headers: { 'Content-Security-Policy': CONTENT_SECURITY_POLICY },
    })
  })
}
